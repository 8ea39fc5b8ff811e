C     Z is the first LZ samples of the convolution of X with Y.
C     Provenance: reconstructed. From the calls.
      SUBROUTINE CONV85(X, LX, Y, LY, Z, LZ)
      IMPLICIT NONE
      INTEGER LX, LY, LZ, J, K
      REAL X(LX), Y(LY), Z(LZ), SUM
Cf2py intent(hide) lx, ly
Cf2py intent(out) z
      DO K = 1, LZ
         SUM = 0.0
         DO J = MAX(1, K - LX + 1), MIN(LY, K)
            SUM = SUM + X(K-J+1)*Y(J)
         END DO
         Z(K) = SUM
      END DO
      END
