C     A one-pole smoother run forwards and then backwards, so that it
C     shifts no phase. Each pass starts from its first sample.
      SUBROUTINE SMOOTH(N, X, ALPHA, Y)
      INTEGER N, I
      REAL X(N), ALPHA, Y(N)
Cf2py intent(hide) n
Cf2py intent(out) y
      Y(1) = X(1)
      DO 10 I = 2, N
         Y(I) = Y(I-1) + ALPHA*(X(I) - Y(I-1))
   10 CONTINUE
      DO 20 I = N - 1, 1, -1
         Y(I) = Y(I+1) + ALPHA*(Y(I) - Y(I+1))
   20 CONTINUE
      END
