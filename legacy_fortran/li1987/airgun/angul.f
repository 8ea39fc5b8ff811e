C     The angles in water (ALP1) and sediment (ALP2) of the ray that
C     comes nearest to offset X0, among 150 values of ALP2 that rise
C     from ALP0 by 0.1 degree (eqs. 29 and 30).
C     Provenance: printed.
      SUBROUTINE ANGUL(DW, DE, X0, V1, V2, ALP0, ALP1, ALP2)
      IMPLICIT NONE
      INTEGER STEP
      REAL DW, DE, X0, V1, V2, ALP0, ALP1, ALP2
      REAL UPPER, LOWER, MISS, LEAST
Cf2py intent(out) alp1, alp2
      LEAST = 0.0
      DO STEP = 0, 149
         LOWER = ALP0 + 0.1*STEP
         UPPER = ASIND((V1/V2)*SIND(LOWER))
         MISS = ABS(X0 - (DW*TAND(UPPER) + 2*DE*TAND(LOWER)))
         IF (STEP .EQ. 0 .OR. MISS .LT. LEAST) THEN
            LEAST = MISS
            ALP1 = UPPER
            ALP2 = LOWER
         END IF
      END DO
      END
