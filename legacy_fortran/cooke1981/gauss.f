C     Solves N equations by elimination. Column I of A is equation I,
C     with its right side last, and there the solution is left. The
C     damped matrix is positive definite, so no pivot is sought.
C     Provenance: reconstructed. Part of the back substitution and the
C     STOP survive. The name and the forward sweep are ours.
      SUBROUTINE GAUSS(A, N)
      IMPLICIT NONE
      INTEGER N, I, J
      REAL A(N+1,N), X
Cf2py integer intent(hide), depend(a) :: n = shape(a,1)
Cf2py intent(in,out,copy) a
      DO I = 1, N
         X = A(I,I)
         IF (X .EQ. 0.0) STOP 'SINGULAR'
         DO J = I, N + 1
            A(J,I) = A(J,I)/X
         END DO
         DO J = I + 1, N
            X = A(I,J)
            CALL VMXU(A(I,J), X, A(I,I), N + 2 - I)
         END DO
      END DO
      DO I = N, 2, -1
         DO J = 1, I - 1
            X = A(I,J)
            A(I,J) = 0.0
            CALL VMXU(A(N+1,J), X, A(N+1,I), 1)
         END DO
      END DO
      END
