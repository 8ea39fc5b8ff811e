C     VIB10 with no filter. The listing ramps an unused name in place
C     of the down pilot, so that pilot starts and ends at full size.
C     Provenance: repaired. The array JN is read as DN; see PRODCT.
      PROGRAM NOFL10
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI = 3.141592654)
      REAL UP(0:2000), DN(0:2000), T(10), LOW, HI, TIME, SPS, CT, SR
      REAL GAP, TOTAL, START, ALPHA
      INTEGER NEND, M
      CALL ASKSW(LOW, HI, TIME, SPS, T, CT)
      CALL ASK('SAMPLE RATE', SR)
      CALL CONSTS(LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START, NEND,
     &   ALPHA, M)
      CALL PUTPAR(HI, NEND, M, START, PI, ALPHA)
      CALL PRODCT(GAP, TOTAL, ALPHA, SPS, T, CT, 0.0, SR, 0, NEND, UP,
     &   DN)
      CALL PUTDAT(8, NEND+1, UP)
      CALL PUTDAT(9, NEND+1, DN)
      END
