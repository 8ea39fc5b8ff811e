C     The Gaussian-damped sine of eq. 1, from time T0 in steps of TSR.
C     F is in hertz, PHI in degrees and C in 1/s**2.
C     Provenance: printed.
      SUBROUTINE SOURCE(T0, B, LB, TSR, AMP, F, PHI, C)
      IMPLICIT NONE
      INTEGER LB, I
      REAL T0, B(LB), TSR, AMP, F, PHI, C, TIME
Cf2py intent(out) b
      DO I = 1, LB
         TIME = TSR*(I-1) + T0
         B(I) = AMP*EXP(-C*TIME*TIME)*SIND(360.0*F*TIME + PHI)
      END DO
      END
