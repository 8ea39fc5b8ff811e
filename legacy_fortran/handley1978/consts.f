C     Section 2 of VIB10 and NOFL10. Were the sweep to start at 0 Hz,
C     it would reach LOW at sample GAP and HI at sample TOTAL. START
C     and NEND are the same after thinning by SR. ALPHA is PI times the
C     sweep rate, and 2**M twice the first power of two above NEND.
C     Provenance: printed.
      SUBROUTINE CONSTS(LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START,
     &   NEND, ALPHA, M)
      IMPLICIT NONE
      REAL LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START, ALPHA, TOTIME
      INTEGER NEND, M, LAST
Cf2py intent(out) gap, total, start, nend, alpha, m
      LAST = INT(SPS*TIME)
      GAP = LOW*LAST/(HI - LOW)
      TOTAL = GAP + LAST
      TOTIME = TIME + GAP/SPS
      NEND = INT(TOTAL/SR)
      START = GAP/SR
      ALPHA = PI*HI/TOTIME
      M = 1
      DO WHILE (2**M .LE. NEND)
         M = M + 1
      END DO
      M = M + 1
      END
