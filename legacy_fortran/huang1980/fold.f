C     C is the full convolution of A and B, and LC its length.
C     Provenance: repaired. C was dimensioned by LC before LC was set.
      SUBROUTINE FOLD(LA, A, LB, B, LC, C)
      IMPLICIT NONE
      INTEGER LA, LB, LC, DELAY, TAP
      REAL A(LA), B(LB), C(LA+LB-1)
Cf2py intent(hide) la, lb
Cf2py intent(out) lc, c
      LC = LA + LB - 1
      CALL ZERO(LC, C)
C     Each sample of A adds a scaled, delayed copy of B.
      DO DELAY = 0, LA - 1
         DO TAP = 1, LB
            C(DELAY+TAP) = C(DELAY+TAP) + A(DELAY+1)*B(TAP)
         END DO
      END DO
      END
