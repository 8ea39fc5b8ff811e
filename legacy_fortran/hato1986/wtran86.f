C     The Wiener transform (eq. 8): W is the N-point prediction-error
C     filter of the complete autocorrelation of X, starting with 1.
C     IPRED is the prediction distance, PNOIS the white-noise fraction.
C     Provenance: reconstructed. From eq. 8 and the calls. HOAFIL scales
C     W afterwards, which suggests that it comes unscaled.
      SUBROUTINE WTRAN86(X, W, N, IPRED, PNOIS)
      IMPLICIT NONE
      INTEGER N, IPRED
      REAL X(N), W(N), PNOIS, R(1200)
Cf2py intent(hide) n
Cf2py intent(out) w
Cf2py check(n <= 1200) n
      CALL CORR85(X, N, X, N, R, N)
      CALL PEFILT(R, W, N, IPRED, PNOIS)
      END
