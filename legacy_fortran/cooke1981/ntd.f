C     TEMP is the trace's derivative by the place of one boundary: the
C     doublet FILNTD times AMP, with its point NTDEL+1 at sample DEPTH.
C     Provenance: repaired. The listing can write beyond either end of
C     TEMP.
      SUBROUTINE NTD(AMP, DEPTH, TEMP, MDLNTH, FILNTD, NFLNTD, NTDEL)
      IMPLICIT NONE
      INTEGER MDLNTH, NFLNTD, NTDEL, SHIFT, TAP
      REAL AMP, DEPTH, TEMP(MDLNTH), FILNTD(NFLNTD)
Cf2py intent(hide) nflntd
Cf2py intent(out) temp
      CALL ZERO(MDLNTH, TEMP)
      SHIFT = INT(DEPTH) - (NTDEL + 1)
      DO TAP = MAX(1, 1 - SHIFT), MIN(NFLNTD, MDLNTH - SHIFT)
         TEMP(SHIFT+TAP) = AMP*FILNTD(TAP)
      END DO
      END
