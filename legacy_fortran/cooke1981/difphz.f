C     Corrects the phase, which follows the NPARAM other unknowns.
C     Provenance: repaired. The listing also prints the new phase and
C     its correction; that legible WRITE is left out.
      SUBROUTINE DIFPHZ(DIFF, PHZ, NPARAM)
      IMPLICIT NONE
      INTEGER NPARAM
      REAL DIFF(NPARAM+1), PHZ
Cf2py intent(in,out) phz
      PHZ = PHZ + DIFF(NPARAM+1)
      END
