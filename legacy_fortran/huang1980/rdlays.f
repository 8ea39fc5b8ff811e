C     Reads one model from the cards and echoes it to unit 2. A blank
C     density is estimated from the velocity. THYSS and MCGIL each have
C     these lines in the main program.
C     Provenance: printed.
      SUBROUTINE RDLAYS(NOL, N, NEXT, SLNGTH, DT, VEL, DENS, THICK)
      IMPLICIT NONE
      INTEGER NOL, N, NEXT, I
      REAL SLNGTH, DT, VEL(50), DENS(50), THICK(50)
      READ (*, 100) NOL, N, NEXT, SLNGTH, DT
      WRITE (2, 100) NOL, N, NEXT, SLNGTH, DT
      DO I = 1, NOL
         READ (*, 26) VEL(I), DENS(I), THICK(I)
         IF (DENS(I) .LT. 0.001) DENS(I) = 0.252 + 0.3788*VEL(I)
         WRITE (2, 26) VEL(I), DENS(I), THICK(I)
      END DO
   26 FORMAT (3F10.3)
  100 FORMAT (3I5,2F10.5)
      END
