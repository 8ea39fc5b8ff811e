C     Clears X.
C     Provenance: reconstructed. From the calls.
      SUBROUTINE ZERO85(X, N)
      IMPLICIT NONE
      INTEGER N, I
      REAL X(N)
Cf2py intent(hide) n
Cf2py intent(in,out,copy) x
      DO I = 1, N
         X(I) = 0.0
      END DO
      END
