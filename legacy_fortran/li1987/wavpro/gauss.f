C     Solves A x = B by elimination with row pivoting. B becomes x, and
C     A is overwritten.
C     Provenance: printed.
      SUBROUTINE GAUSS(N, A, B)
      IMPLICIT NONE
      INTEGER N, I, J, K, I0
      REAL A(N,N), B(N), C, TT
Cf2py intent(hide) n
Cf2py intent(in,copy) a
Cf2py intent(in,out,copy) b
      DO K = 1, N - 1
         I0 = K
         DO I = K + 1, N
            IF (ABS(A(I,K)) .GT. ABS(A(I0,K))) I0 = I
         END DO
         C = A(I0,K)
         IF (ABS(C) .LT. 1E-10) STOP 'Main element is too small.'
         IF (I0 .NE. K) THEN
            DO J = K, N
               TT = A(K,J)
               A(K,J) = A(I0,J)
               A(I0,J) = TT
            END DO
            TT = B(K)
            B(K) = B(I0)
            B(I0) = TT
         END IF
         C = 1.0/C
         B(K) = B(K)*C
         DO J = K + 1, N
            A(K,J) = A(K,J)*C
            DO I = K + 1, N
               A(I,J) = A(I,J) - A(I,K)*A(K,J)
            END DO
            B(J) = B(J) - A(J,K)*B(K)
         END DO
      END DO
      B(N) = B(N)/A(N,N)
      DO I = N - 1, 1, -1
         C = 0.0
         DO J = I + 1, N
            C = C + A(I,J)*B(J)
         END DO
         B(I) = B(I) - C
      END DO
      END
