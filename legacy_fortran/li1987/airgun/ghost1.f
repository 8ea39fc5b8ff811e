C     The ghost operator for depth DEEP, its delay rounded to a sample.
C     Provenance: printed.
      SUBROUTINE GHOST1(DEEP, TSR, VELO, A, LA)
      IMPLICIT NONE
      INTEGER LA, ECHO
      REAL DEEP, TSR, VELO, A(LA)
Cf2py intent(out) a
      CALL ZERO(A, LA)
      A(1) = 1.0
      ECHO = 1 + INT((2.0*DEEP/VELO)/TSR + 0.5)
      IF (ECHO .LE. LA) A(ECHO) = -1.0
      END
