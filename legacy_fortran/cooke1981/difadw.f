C     Corrects F1 to F4 by at most 2 Hz each, keeping them in order
C     and the band within its first guess, F1SAVE to F4SAVE; then AF3.
C     Provenance: reconstructed. The rules for F1 survive, and part of
C     those for F2. The rest are ours, by analogy.
      SUBROUTINE DIFADW(DIFF, WAP, F1SAVE, F4SAVE)
      IMPLICIT NONE
      INTEGER I
      REAL DIFF(5), WAP(8), F1SAVE, F4SAVE, STEP
Cf2py intent(in,out,copy) wap
      DO I = 1, 4
         STEP = DIFF(I)
         IF (ABS(STEP) .GT. 2.0) STEP = 2.0*STEP/ABS(STEP)
         WAP(I) = WAP(I) + STEP
      END DO
      IF (WAP(1) .LT. F1SAVE) WAP(1) = F1SAVE
      IF (WAP(4) .GT. F4SAVE) WAP(4) = F4SAVE
      DO I = 2, 4
         IF (WAP(I) .LE. WAP(I-1)) WAP(I) = WAP(I-1) + 1.0
      END DO
      WAP(6) = MAX(WAP(6) + DIFF(5), 0.01)
      END
