C     C is the full convolution of A and B, and LC its length.
C     Provenance: repaired. C was dimensioned by LC before LC was set.
      SUBROUTINE FOLD(LA, A, LB, B, LC, C)
      IMPLICIT NONE
      INTEGER LA, LB, LC, I, J
      REAL A(LA), B(LB), C(LA+LB-1)
Cf2py intent(hide) la, lb
Cf2py intent(out) lc, c
      LC = LA + LB - 1
      CALL ZERO(LC, C)
      DO I = 1, LA
         DO J = 1, LB
            C(I+J-1) = C(I+J-1) + A(I)*B(J)
         END DO
      END DO
      END
