C     The ghost operator for depth DEEP, its delay rounded to a sample.
C     Provenance: printed.
      SUBROUTINE GHOST1(DEEP, TSR, VELO, A, LA)
      IMPLICIT NONE
      INTEGER LA, ID
      REAL DEEP, TSR, VELO, A(LA), DELAY
Cf2py intent(out) a
      DELAY = 2.0*DEEP/VELO
      ID = INT(DELAY/TSR + 0.5)
      CALL ZERO(A, LA)
      A(1) = 1.0
      IF (ID .LT. LA) A(1+ID) = -1.0
      END
