C     Z(I) is the sum of X(J)*Y(J-I), for lags I from LZ1 to LZ2.
C     Provenance: printed.
      SUBROUTINE CORREL(X, LX, Y, LY, Z, LZ1, LZ2)
      IMPLICIT NONE
      INTEGER LX, LY, LZ1, LZ2, I, J
      REAL X(LX), Y(LY), Z(LZ1:LZ2), TOTAL
Cf2py intent(hide) lx, ly
Cf2py intent(out) z
      DO I = LZ1, LZ2
         TOTAL = 0.0
         DO J = MAX(1, I + 1), MIN(LX, I + LY)
            TOTAL = TOTAL + X(J)*Y(J-I)
         END DO
         Z(I) = TOTAL
      END DO
      END
