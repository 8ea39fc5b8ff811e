C     The equations A x = B of a spiking filter, from the
C     autocorrelation X, whose zero lag gains the fraction WN.
C     Provenance: repaired. The white noise and the first loops were
C     marked as comments.
      SUBROUTINE MATRIX(A, B, X, N, WN)
      IMPLICIT NONE
      INTEGER N, I, J
      REAL A(N,N), B(N), X(N), WN
Cf2py intent(hide) n
Cf2py intent(in,copy) x
Cf2py intent(out) a, b
      X(1) = (1 + WN)*X(1)
      DO J = 1, N
         DO I = 1, N
            A(I,J) = X(ABS(I-J) + 1)
         END DO
         B(J) = 0.0
      END DO
      B(1) = 1.0
      END
