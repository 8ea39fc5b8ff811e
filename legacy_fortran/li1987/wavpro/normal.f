C     B is A scaled to unit energy.
C     Provenance: printed.
      SUBROUTINE NORMAL(A, B, L)
      IMPLICIT NONE
      INTEGER L, I
      REAL A(L), B(L), TOTAL
Cf2py intent(hide) l
Cf2py intent(out) b
      TOTAL = 0.0
      DO I = 1, L
         TOTAL = TOTAL + A(I)*A(I)
      END DO
      TOTAL = SQRT(TOTAL)
      DO I = 1, L
         B(I) = A(I)/TOTAL
      END DO
      END
