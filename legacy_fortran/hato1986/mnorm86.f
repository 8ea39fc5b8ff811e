C     Matched normalisation: scales W so that its convolution with A
C     has unit energy.
C     Provenance: reconstructed. From the call and its comment. Scaling
C     to a first sample of 1 is the same for an exact inverse.
      SUBROUTINE MNORM86(A, LA, W, LW)
      IMPLICIT NONE
      INTEGER LA, LW, I
      REAL A(LA), W(LW), C(2400), ENERGY
Cf2py intent(hide) la, lw
Cf2py intent(in,out,copy) w
Cf2py check(la <= 1200) la
Cf2py check(lw <= 1200) lw
      CALL CONV85(A, LA, W, LW, C, LA + LW - 1)
      ENERGY = 0.0
      DO I = 1, LA + LW - 1
         ENERGY = ENERGY + C(I)*C(I)
      END DO
      IF (ENERGY .EQ. 0.0) RETURN
      DO I = 1, LW
         W(I) = W(I)/SQRT(ENERGY)
      END DO
      END
