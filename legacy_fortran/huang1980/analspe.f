C     Turns a spectrum into that of the analytic signal: bins 2 to NPTS
C     are doubled, and those from NPTS1 on are cleared.
C     Provenance: repaired. Both copies are headed ANALSPEC, but called
C     as ANALSPE.
      SUBROUTINE ANALSPE(SPECT, NPTS, NPTS1, NPT2)
      IMPLICIT NONE
      INTEGER NPTS, NPTS1, NPT2, BIN
      COMPLEX SPECT(NPT2)
Cf2py intent(hide) npt2
Cf2py intent(in,out,copy) spect
      DO BIN = 2, NPTS
         SPECT(BIN) = 2.0*SPECT(BIN)
      END DO
      DO BIN = NPTS1, NPT2
         SPECT(BIN) = (0.0, 0.0)
      END DO
      END
