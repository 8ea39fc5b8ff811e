C     One less the signed correlation of A and B at zero lag.
C     Provenance: printed.
      SUBROUTINE ERROR(A, B, L, ERR)
      IMPLICIT NONE
      INTEGER L, I
      REAL A(L), B(L), ERR, AB, AA, BB
Cf2py intent(hide) l
Cf2py intent(out) err
      AB = 0.0
      AA = 0.0
      BB = 0.0
      DO I = 1, L
         AB = AB + A(I)*B(I)
         AA = AA + A(I)*A(I)
         BB = BB + B(I)*B(I)
      END DO
      ERR = 1.0 - AB/SQRT(AA*BB)
      END
