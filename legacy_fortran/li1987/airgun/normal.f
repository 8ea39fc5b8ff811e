C     Scales A to unit energy.
C     Provenance: repaired. The heading was marked as a comment.
      SUBROUTINE NORMAL(A, LA)
      IMPLICIT NONE
      INTEGER LA, I
      REAL A(LA), TOTAL
Cf2py intent(hide) la
Cf2py intent(in,out,copy) a
      TOTAL = 0.0
      DO I = 1, LA
         TOTAL = TOTAL + A(I)*A(I)
      END DO
      TOTAL = SQRT(TOTAL)
      DO I = 1, LA
         A(I) = A(I)/TOTAL
      END DO
      END
