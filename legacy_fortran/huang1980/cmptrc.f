C     The complex trace RE + i XIM of DSPEC, which loses its mean, with
C     its envelope AMP and phase PHZ. N is a power of two. HUANG and
C     MCGIL each have these lines in the main program.
C     Provenance: repaired. The routine is ours. HUANG's removal of the
C     mean is scanned as a comment, and taken as live like MCGIL's.
      SUBROUTINE CMPTRC(N, DSPEC, SPECT, RE, XIM, AMP, PHZ)
      IMPLICIT NONE
      INTEGER N, I
      REAL DSPEC(N), RE(N), XIM(N), AMP(N), PHZ(N), AVERAG
      COMPLEX SPECT(N)
Cf2py intent(hide) n, spect
Cf2py intent(in,out,copy) dspec
Cf2py intent(out) re, xim, amp, phz
      CALL REMAV(N, DSPEC, AVERAG)
      DO I = 1, N
         SPECT(I) = CMPLX(DSPEC(I), 0.0)
      END DO
      CALL FFT2D(SPECT, N, 1, -1)
      CALL ANALSPE(SPECT, N/2 + 1, N/2 + 2, N)
      CALL FFT2D(SPECT, N, 1, 1)
      DO I = 1, N
         RE(I) = REAL(SPECT(I))
         XIM(I) = AIMAG(SPECT(I))
      END DO
      CALL POLAR(N, RE, XIM, AMP, PHZ)
      END
