C     B is A scaled to a largest magnitude of AMP.
C     Provenance: repaired. A dead trace stays zero instead of 0/0.
      SUBROUTINE FACTOR(A, B, L, AMP)
      IMPLICIT NONE
      INTEGER L, I
      REAL A(L), B(L), AMP, PEAK
Cf2py intent(hide) l
Cf2py intent(out) b
      PEAK = 0.0
      DO I = 1, L
         IF (ABS(A(I)) .GT. PEAK) PEAK = ABS(A(I))
      END DO
      IF (PEAK .EQ. 0.0) PEAK = 1.0
      DO I = 1, L
         B(I) = AMP*A(I)/PEAK
      END DO
      END
