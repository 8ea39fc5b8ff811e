C     Section 2 of VIB10 and NOFL10. Were the sweep to start at 0 Hz,
C     it would reach LOW at sample GAP and HI at sample TOTAL. START
C     and NEND are the same after thinning by SR. ALPHA is PI times the
C     sweep rate, and 2**M twice the first power of two above NEND.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE CONSTS(LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START,
     &   NEND, ALPHA, M)
      IMPLICIT NONE
      REAL LOW, HI, TIME, SPS, SR, PI, GAP, TOTAL, START, ALPHA
      INTEGER NEND, M, SWEPT
Cf2py intent(out) gap, total, start, nend, alpha, m
      SWEPT = INT(SPS*TIME)
      GAP = LOW*SWEPT/(HI - LOW)
      TOTAL = GAP + SWEPT
      ALPHA = PI*HI/(TIME + GAP/SPS)
      START = GAP/SR
      NEND = INT(TOTAL/SR)
      M = 2
      DO WHILE (2**(M-1) .LE. NEND)
         M = M + 1
      END DO
      END
