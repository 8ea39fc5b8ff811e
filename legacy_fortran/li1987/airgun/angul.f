C     The angles in water (ALP1) and sediment (ALP2) of the ray that
C     comes nearest to offset X0, among 150 values of ALP2 that rise
C     from ALP0 by 0.1 degree (eqs. 29 and 30).
C     Provenance: printed.
      SUBROUTINE ANGUL(DW, DE, X0, V1, V2, ALP0, ALP1, ALP2)
      IMPLICIT NONE
      INTEGER I, J
      REAL DW, DE, X0, V1, V2, ALP0, ALP1, ALP2, MISS(150)
Cf2py intent(out) alp1, alp2
      J = 1
      DO I = 1, 150
         ALP2 = ALP0 + (I-1)*0.1
         ALP1 = ASIND((V1/V2)*SIND(ALP2))
         MISS(I) = ABS(X0 - (DW*TAND(ALP1) + 2*DE*TAND(ALP2)))
         IF (MISS(I) .LT. MISS(J)) J = I
      END DO
      ALP2 = ALP0 + (J-1)*0.1
      ALP1 = ASIND((V1/V2)*SIND(ALP2))
      END
