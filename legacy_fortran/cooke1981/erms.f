C     DIFF is the observed trace less the synthetic, and SUM its rms.
C     Provenance: repaired. The scan has 1 for the loop's index, and its
C     label adrift. A statement that sets an unused name is left out.
      SUBROUTINE ERMS(SEISMO, SEISIG, DIFF, MDLNTH, SUM)
      IMPLICIT NONE
      INTEGER MDLNTH, T
      REAL SEISMO(MDLNTH), SEISIG(MDLNTH), DIFF(MDLNTH), SUM, ENERGY
Cf2py intent(hide) mdlnth
Cf2py intent(out) diff, sum
      ENERGY = 0.0
      DO T = 1, MDLNTH
         DIFF(T) = SEISMO(T) - SEISIG(T)
         ENERGY = ENERGY + DIFF(T)**2
      END DO
      SUM = (ENERGY/MDLNTH)**0.5
      END
