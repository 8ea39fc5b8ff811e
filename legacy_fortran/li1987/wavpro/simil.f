C     How alike X and Y are at zero lag, from -1 to 1.
C     Provenance: printed.
      SUBROUTINE SIMIL(X, Y, L, COEF)
      IMPLICIT NONE
      INTEGER L, I
      REAL X(L), Y(L), COEF, XY, XX, YY
Cf2py intent(hide) l
Cf2py intent(out) coef
      XY = 0.0
      XX = 0.0
      YY = 0.0
      DO I = 1, L
         XY = XY + X(I)*Y(I)
         XX = XX + X(I)*X(I)
         YY = YY + Y(I)*Y(I)
      END DO
      COEF = XY/SQRT(XX*YY)
      END
