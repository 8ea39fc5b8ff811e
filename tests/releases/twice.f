      SUBROUTINE TWICE(N, X, Y)
      INTEGER N
      DOUBLE PRECISION X(N), Y(N)
Cf2py intent(hide) n
Cf2py intent(out) y
      Y = 2*X
      END
