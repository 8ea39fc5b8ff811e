C     Turns a spectrum into that of the analytic signal: bins 2 to NPTS
C     are doubled, and those from NPTS1 on are cleared.
C     Provenance: printed.
      SUBROUTINE ANALSPE(SPECT, NPTS, NPTS1, NPT2)
      IMPLICIT NONE
      INTEGER NPTS, NPTS1, NPT2, I
      COMPLEX SPECT(NPT2)
Cf2py intent(hide) npt2
Cf2py intent(in,out,copy) spect
      DO I = 2, NPTS
         SPECT(I) = SPECT(I)*2.0
      END DO
      DO I = NPTS1, NPT2
         SPECT(I) = (0.0, 0.0)
      END DO
      END
