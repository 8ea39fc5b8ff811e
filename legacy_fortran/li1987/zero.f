C     Clears A.
C     Provenance: printed.
      SUBROUTINE ZERO(A, LA)
      IMPLICIT NONE
      INTEGER LA, I
      REAL A(LA)
Cf2py intent(out) a
      DO I = 1, LA
         A(I) = 0.0
      END DO
      END
