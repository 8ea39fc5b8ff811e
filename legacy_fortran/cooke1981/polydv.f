C     Q holds the first L terms of the power series DVD / DVS.
C     Provenance: repaired. The outer loop's limit, L, is lost.
      SUBROUTINE POLYDV(N, DVS, M, DVD, L, Q)
      IMPLICIT NONE
      INTEGER N, M, L, I, J, K, ISUB
      REAL DVS(N), DVD(M), Q(L)
Cf2py intent(hide) n, m
Cf2py intent(out) q
      CALL ZERO(L, Q)
      CALL MOVE(MIN(M, L), DVD, Q)
      DO I = 1, L
         Q(I) = Q(I)/DVS(1)
         IF (I .EQ. L) RETURN
         K = I
         ISUB = MIN(N-1, L-I)
         DO J = 1, ISUB
            K = K + 1
            Q(K) = Q(K) - Q(I)*DVS(J+1)
         END DO
      END DO
      END
