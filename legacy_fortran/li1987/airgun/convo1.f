C     The first LC samples of the convolution of A and B.
C     Provenance: printed.
      SUBROUTINE CONVO1(A, LA, B, LB, C, LC)
      IMPLICIT NONE
      INTEGER LA, LB, LC, I, J
      REAL A(LA), B(LB), C(LC)
Cf2py intent(hide) la, lb
Cf2py intent(out) c
      CALL ZERO(C, LC)
      DO I = 1, LA
         DO J = 1, MIN(LB, LC - I + 1)
            C(I+J-1) = C(I+J-1) + A(I)*B(J)
         END DO
      END DO
      END
