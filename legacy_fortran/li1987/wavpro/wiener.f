C     D is the N-point spiking filter of X, with white noise WN. The
C     main program has these calls in four places. A and C are work
C     space.
C     Provenance: repaired. The routine is ours. A dead X gives a spike
C     instead of 0/0.
      SUBROUTINE WIENER(X, LX, N, WN, A, C, D)
      IMPLICIT NONE
      INTEGER LX, N
      REAL X(LX), WN, A(N,N), C(N), D(N)
Cf2py intent(hide) lx, a, c
Cf2py intent(out) d
      CALL CORREL(X, LX, X, LX, C, 0, N - 1)
      IF (C(1) .EQ. 0.0) C(1) = 1.0
      CALL FACTOR(C, C, N, 1.0)
      CALL MATRIX(A, D, C, N, WN)
      CALL GAUSS(N, A, D)
      END
