C     Copies X to Y.
C     Provenance: printed.
      SUBROUTINE MOVE(LX, X, Y)
      IMPLICIT NONE
      INTEGER LX, I
      REAL X(LX), Y(LX)
Cf2py intent(hide) lx
Cf2py intent(out) y
      DO I = 1, LX
         Y(I) = X(I)
      END DO
      END
