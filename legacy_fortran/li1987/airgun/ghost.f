C     B is A less the pulse (F, PHI, C) delayed by the two-way time to
C     the surface from DEEP. AA is work space.
C     Provenance: repaired. The heading was marked as a comment.
      SUBROUTINE GHOST(A, LA, B, LB, DEEP, VELO, T, AA, F, PHI, C)
      IMPLICIT NONE
      INTEGER LA, LB, I, ID
      REAL A(LA), B(LB), AA(LA), DEEP, VELO, T, F, PHI, C
Cf2py intent(hide) la, aa
Cf2py intent(out) b
      CALL WAVE(2.0*DEEP/VELO, T, F, PHI, C, AA, LA, ID)
      CALL MOVE(0, A, LA, B, LB)
      DO I = ID + 1, MIN(LA + ID, LB)
         B(I) = B(I) - AA(I-ID)
      END DO
      END
