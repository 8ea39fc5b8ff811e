C     The pulse of an arrival at DELAY, from its first sample ID on.
C     Provenance: repaired. The heading was marked as a comment.
      SUBROUTINE WAVE(DELAY, T, F, PHI, C, A, LA, ID)
      IMPLICIT NONE
      INTEGER LA, ID
      REAL DELAY, T, F, PHI, C, A(LA), T0
Cf2py intent(out) a, id
      CALL ZERO(A, LA)
      CALL TDELAY(DELAY, T, ID, T0)
      CALL SOURCE(T0, A, LA, T, 1.0, F, PHI, C)
      END
