C     The listings' two calls to IMSL, which together give the unscaled
C     transform of N = 2**M points with a positive exponent. The size
C     is an argument because f2py cannot parse a power.
C     Provenance: reconstructed. It is the FFT2 and FFRDR2 stand-ins.
      SUBROUTINE IMSLFT(N, A, M)
      IMPLICIT NONE
      INTEGER N, M, IWK(32)
      COMPLEX A(N)
Cf2py intent(hide) n
Cf2py intent(in,out,copy) a
      CALL FFT2(A, M, IWK)
      CALL FFRDR2(A, M, IWK)
      END
