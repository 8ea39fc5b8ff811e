C     Nearly Gaussian noise, each value from twelve uniform ones. The
C     seed is fixed, so every call gives the same series.
C     Provenance: repaired. The heading was marked as a comment. RAN is
C     a stand-in for the compiler's.
      SUBROUTINE RANDOM(NRAN, L, MEAN, STDEV)
      IMPLICIT NONE
      INTEGER L, I, J, NSEED
      REAL NRAN(L), MEAN, STDEV, TOTAL, RAN
      EXTERNAL RAN
Cf2py intent(out) nran
      NSEED = 100000
      DO I = 1, L
         TOTAL = 0.0
         DO J = 1, 12
            TOTAL = TOTAL + RAN(NSEED)
         END DO
         NRAN(I) = MEAN + (TOTAL - 6)*STDEV
      END DO
      END
