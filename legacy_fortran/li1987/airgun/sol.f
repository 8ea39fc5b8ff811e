C     Solves MK complex equations by elimination with row pivoting.
C     Column MK+1 of A is the right-hand side, and A is overwritten.
C     Provenance: repaired. The heading was marked as a comment.
      SUBROUTINE SOL(MN, MK, A, X)
      IMPLICIT NONE
      INTEGER MN, MK, I, J, K, II
      COMPLEX A(MN,MN+1), X(MN), C
Cf2py intent(hide) mn
Cf2py intent(in,copy) a
Cf2py intent(out) x
      DO K = 1, MK - 1
         II = K
         DO I = K + 1, MK
            IF (REAL(A(I,K)*CONJG(A(I,K))) .GE.
     &          REAL(A(II,K)*CONJG(A(II,K)))) II = I
         END DO
         DO J = K, MK + 1
            C = A(K,J)
            A(K,J) = A(II,J)
            A(II,J) = C
         END DO
         DO I = K + 1, MK
            X(I) = A(I,K)
         END DO
         DO J = K, MK + 1
            DO I = K + 1, MK
               A(I,J) = A(I,J) - A(K,J)*X(I)/A(K,K)
            END DO
         END DO
      END DO
      DO I = MK, 1, -1
         C = 0.0
         DO J = I + 1, MK
            C = C - A(I,J)*X(J)
         END DO
         X(I) = (A(I,MK+1) + C)/A(I,I)
      END DO
      END
