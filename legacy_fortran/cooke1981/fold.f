C     The first LC = LA elements of C are A convolved with B and
C     advanced by NDEL samples. NDEL must be less than LB.
C     Provenance: repaired. The loop that advances C is partly lost.
      SUBROUTINE FOLD(LA, A, LB, B, LC, C, NDEL)
      IMPLICIT NONE
      INTEGER LA, LB, LC, NDEL, I, J, K
      REAL A(LA), B(LB), C(LA+LB-1)
Cf2py intent(hide) la, lb
Cf2py intent(out) lc, c
      LC = LA + LB - 1
      CALL ZERO(LC, C)
      DO I = 1, LA
         DO J = 1, LB
            K = I + J - 1
            C(K) = C(K) + A(I)*B(J)
         END DO
      END DO
      DO I = 1, LA
         C(I) = C(I+NDEL)
      END DO
      LC = LA
      END
