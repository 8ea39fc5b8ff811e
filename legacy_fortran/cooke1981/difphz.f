C     Corrects the phase, which follows the NPARAM other unknowns.
C     Provenance: printed.
      SUBROUTINE DIFPHZ(DIFF, PHZ, NPARAM)
      IMPLICIT NONE
      INTEGER NPARAM
      REAL DIFF(NPARAM+1), PHZ
Cf2py intent(in,out) phz
      PHZ = PHZ + DIFF(NPARAM+1)
      END
