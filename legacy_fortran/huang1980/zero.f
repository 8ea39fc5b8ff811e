C     Clears X.
C     Provenance: printed.
      SUBROUTINE ZERO(LX, X)
      IMPLICIT NONE
      INTEGER LX, I
      REAL X(LX)
      DO I = 1, LX
         X(I) = 0.0
      END DO
      END
