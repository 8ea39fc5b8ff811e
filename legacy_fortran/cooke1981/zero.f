C     Clears X.
C     Provenance: printed.
      SUBROUTINE ZERO(LX, X)
      IMPLICIT NONE
      INTEGER LX, I
      REAL X(LX)
Cf2py intent(hide) lx
Cf2py intent(in,out,copy) x
      IF (LX .LE. 0) RETURN
      DO I = 1, LX
         X(I) = 0.0
      END DO
      END
