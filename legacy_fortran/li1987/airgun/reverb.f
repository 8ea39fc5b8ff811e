C     The ringing of water DEEP metres deep over a floor of coefficient
C     RC. Each delay is rounded to a sample.
C     Provenance: printed.
      SUBROUTINE REVERB(DEEP, TSR, VELO, RC, A, LA)
      IMPLICIT NONE
      INTEGER LA, I, ID
      REAL DEEP, TSR, VELO, RC, A(LA), DELAY
Cf2py intent(out) a
      DELAY = 2.0*DEEP/VELO
      CALL ZERO(A, LA)
      A(1) = 1.0
      DO I = 1, INT(TSR*(LA-1)/DELAY)
         ID = INT(DELAY*REAL(I)/TSR + 0.5)
         A(1+ID) = (-RC)**I
      END DO
      END
