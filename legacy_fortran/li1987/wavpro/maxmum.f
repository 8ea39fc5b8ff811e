C     The largest value of X. The main program never calls it.
C     Provenance: printed.
      SUBROUTINE MAXMUM(X, LX, BIG)
      IMPLICIT NONE
      INTEGER LX, I
      REAL X(LX), BIG
Cf2py intent(hide) lx
Cf2py intent(out) big
      BIG = X(1)
      DO I = 2, LX
         IF (X(I) .GT. BIG) BIG = X(I)
      END DO
      END
