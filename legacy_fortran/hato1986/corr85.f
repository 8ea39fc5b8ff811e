C     Z(K) is the sum of X(J+K-1)*Y(J): the crosscorrelation at lags 0
C     to LZ-1, with X taken as zero past its end.
C     Provenance: reconstructed. From the calls.
      SUBROUTINE CORR85(X, LX, Y, LY, Z, LZ)
      IMPLICIT NONE
      INTEGER LX, LY, LZ, J, K
      REAL X(LX), Y(LY), Z(LZ), SUM
Cf2py intent(hide) lx, ly
Cf2py intent(out) z
      DO K = 1, LZ
         SUM = 0.0
         DO J = 1, MIN(LY, LX - K + 1)
            SUM = SUM + X(J+K-1)*Y(J)
         END DO
         Z(K) = SUM
      END DO
      END
