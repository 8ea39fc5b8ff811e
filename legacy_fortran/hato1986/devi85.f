C     DEVI is the root mean square of X - Y.
C     Provenance: reconstructed. HODCON prints it as the RMS error.
      SUBROUTINE DEVI85(DEVI, X, Y, N)
      IMPLICIT NONE
      INTEGER N, I
      REAL DEVI, X(N), Y(N)
Cf2py intent(hide) n
Cf2py intent(out) devi
      DEVI = 0.0
      DO I = 1, N
         DEVI = DEVI + (X(I) - Y(I))**2
      END DO
      DEVI = SQRT(DEVI/REAL(N))
      END
