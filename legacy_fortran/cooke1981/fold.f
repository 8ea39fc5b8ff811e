C     The first LC = LA elements of C are A convolved with B and
C     advanced by NDEL samples. NDEL must be less than LB.
C     Provenance: repaired. The product and its inner limit are garbled,
C     and the loop that advances C is partly lost.
      SUBROUTINE FOLD(LA, A, LB, B, LC, C, NDEL)
      IMPLICIT NONE
      INTEGER LA, LB, LC, NDEL, DELAY, TAP, T
      REAL A(LA), B(LB), C(LA+LB-1)
Cf2py intent(hide) la, lb
Cf2py intent(out) lc, c
      CALL ZERO(LA + LB - 1, C)
C     Each sample of A adds a scaled, delayed copy of B.
      DO DELAY = 0, LA - 1
         DO TAP = 1, LB
            C(DELAY+TAP) = C(DELAY+TAP) + A(DELAY+1)*B(TAP)
         END DO
      END DO
      LC = LA
      DO T = 1, LC
         C(T) = C(T+NDEL)
      END DO
      END
