C     TEMP is the trace's derivative by the place of one boundary: the
C     doublet FILNTD times AMP, with its point NTDEL+1 at sample DEPTH.
C     Provenance: repaired. It wrote beyond either end of TEMP.
      SUBROUTINE NTD(AMP, DEPTH, TEMP, MDLNTH, FILNTD, NFLNTD, NTDEL)
      IMPLICIT NONE
      INTEGER MDLNTH, NFLNTD, NTDEL, ISTART, IEND, I, J
      REAL AMP, DEPTH, TEMP(MDLNTH), FILNTD(NFLNTD)
Cf2py intent(hide) nflntd
Cf2py intent(out) temp
      CALL ZERO(MDLNTH, TEMP)
      ISTART = INT(DEPTH) - NTDEL
      IEND = ISTART + NFLNTD - 1
      J = 0
      DO I = ISTART, IEND
         J = J + 1
         IF (I .GE. 1 .AND. I .LE. MDLNTH) TEMP(I) = FILNTD(J)*AMP
      END DO
      END
