C     Unwraps PHZ in place: a step of more than pi adds or drops a turn.
C     Provenance: printed.
      SUBROUTINE DRUM(LPHZ, PHZ)
      IMPLICIT NONE
      INTEGER LPHZ, I
      REAL PHZ(LPHZ), PJ, STEP
Cf2py intent(hide) lphz
Cf2py intent(in,out,copy) phz
      PJ = 0.0
      DO I = 2, LPHZ
         STEP = PHZ(I) + PJ - PHZ(I-1)
         IF (ABS(STEP) .GT. 3.14159265)
     &      PJ = PJ - SIGN(3.14159265*2.0, STEP)
         PHZ(I) = PHZ(I) + PJ
      END DO
      END
