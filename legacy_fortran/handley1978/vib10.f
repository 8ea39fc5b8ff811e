C     Models the field recording: the filtered, thinned products of an
C     up sweep (FOR08.DAT) and a down sweep (FOR09.DAT) with ten
C     reflections, and the constants of the run (FOR07.DAT).
C     Provenance: repaired. See PRODCT and PUTPAR.
      PROGRAM VIB10
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI = 3.141592654)
      REAL UP(0:1875), DN(0:1875), T(10), LOW, HI, TIME, SPS, CT, FC, SR
      REAL GAP, TOTAL, START, ALPHA
      INTEGER NEND, M
      CALL ASKSW(LOW, HI, TIME, SPS, T, CT)
      CALL ASK('FILTER CONSTANT', FC)
      CALL ASK('SAMPLE RATE', SR)
      CALL CONSTS(LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START, NEND,
     &   ALPHA, M)
      CALL PUTPAR(HI, NEND, M, START, PI, ALPHA)
      WRITE (7, *) -LOG(FC)*SPS
      CALL PRODCT(GAP, TOTAL, ALPHA, SPS, T, CT, FC, SR, 1, NEND, UP,
     &   DN)
      CALL PUTDAT(8, NEND+1, UP)
      CALL PUTDAT(9, NEND+1, DN)
      END
