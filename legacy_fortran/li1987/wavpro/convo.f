C     Samples 0 to LZ of the convolution of X and Y, which start at the
C     times LX1 and LY1, neither above 0.
C     Provenance: printed.
      SUBROUTINE CONVO(X, LX1, LX2, Y, LY1, LY2, Z, LZ)
      IMPLICIT NONE
      INTEGER LX1, LX2, LY1, LY2, LZ, I, J
      REAL X(LX1:LX2), Y(LY1:LY2), Z(0:LZ), TOTAL
Cf2py required lx1, lx2, ly1, ly2
Cf2py intent(out) z
      DO I = 0, LZ
         TOTAL = 0.0
         DO J = MAX(LX1, I - LY2), MIN(LX2, I - LY1)
            TOTAL = TOTAL + X(J)*Y(I-J)
         END DO
         Z(I) = TOTAL
      END DO
      END
