C     Predictive deconvolution of X into Y. NOP normal equations, from
C     the LWIN samples that begin at X(ISTART), predict IPRED samples
C     ahead. PNOIS is the white-noise fraction.
C     Provenance: reconstructed. From eq. 3 and HODCON's questions.
      SUBROUTINE PDCON86(X, Y, N, ISTART, LWIN, NOP, IPRED, PNOIS)
      IMPLICIT NONE
      INTEGER N, ISTART, LWIN, NOP, IPRED
      REAL X(N), Y(N), PNOIS, R(1200), W(1200)
Cf2py intent(hide) n
Cf2py intent(out) y
Cf2py check(nop + ipred <= 1200) ipred
Cf2py depend(nop) ipred
      CALL CORR85(X(ISTART), LWIN, X(ISTART), LWIN, R, NOP + IPRED)
      CALL PEFILT(R, W, NOP + IPRED, IPRED, PNOIS)
      CALL CONV85(X, N, W, NOP + IPRED, Y, N)
      END
