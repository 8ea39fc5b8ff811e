C     DIFF is the observed trace less the synthetic, and SUM its rms.
C     Provenance: printed.
      SUBROUTINE ERMS(SEISMO, SEISIG, DIFF, MDLNTH, SUM)
      IMPLICIT NONE
      INTEGER MDLNTH, I
      REAL SEISMO(MDLNTH), SEISIG(MDLNTH), DIFF(MDLNTH), SUM
Cf2py intent(hide) mdlnth
Cf2py intent(out) diff, sum
      SUM = 0.0
      DO I = 1, MDLNTH
         DIFF(I) = SEISMO(I) - SEISIG(I)
         SUM = SUM + DIFF(I)**2
      END DO
      SUM = (SUM/MDLNTH)**0.5
      END
