C     Copies X to Y.
C     Provenance: reconstructed. From the calls.
      SUBROUTINE MOVE85(X, Y, N)
      IMPLICIT NONE
      INTEGER N, I
      REAL X(N), Y(N)
Cf2py intent(hide) n
Cf2py intent(out) y
      DO I = 1, N
         Y(I) = X(I)
      END DO
      END
