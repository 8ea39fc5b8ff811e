C     Reads one model from the cards and echoes it to unit 2. A blank
C     density is estimated from the velocity. THYSS and MCGIL each have
C     these lines in the main program.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE RDLAYS(NOL, N, NEXT, SLNGTH, DT, VEL, DENS, THICK)
      IMPLICIT NONE
      INTEGER NOL, N, NEXT, K
      REAL SLNGTH, DT, VEL(50), DENS(50), THICK(50)
      CHARACTER*(*) SIZES, STRATA
      PARAMETER (SIZES = '(3I5,2F10.5)', STRATA = '(3F10.3)')
      READ (*, SIZES) NOL, N, NEXT, SLNGTH, DT
      WRITE (2, SIZES) NOL, N, NEXT, SLNGTH, DT
      DO K = 1, NOL
         READ (*, STRATA) VEL(K), DENS(K), THICK(K)
         IF (DENS(K) .LT. 0.001) DENS(K) = 0.252 + 0.3788*VEL(K)
         WRITE (2, STRATA) VEL(K), DENS(K), THICK(K)
      END DO
      END
