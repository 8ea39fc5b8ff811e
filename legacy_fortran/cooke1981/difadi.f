C     Corrects FIMPV(2) to FIMPV(N+1) by at most 5,000 each. With LRMP
C     the later half are gradients, and stay between 0.1 and 500.
C     Provenance: repaired. The scan doubles and garbles two lines, and
C     all three limits have damaged digits. A WRITE is left out.
      SUBROUTINE DIFADI(DIFF, FIMPV, N, LRMP)
      IMPLICIT NONE
      REAL MOST, FLAT, STEEP
      PARAMETER (MOST = 5000.0, FLAT = 0.1, STEEP = 500.0)
      INTEGER N, LRMP, K
      REAL DIFF(N), FIMPV(N+1), STEP, VALUE
Cf2py integer intent(hide), depend(diff) :: n = len(diff)
Cf2py intent(in,out,copy) fimpv
      DO K = 1, N
         STEP = DIFF(K)
         IF (ABS(STEP) .GT. MOST) STEP = MOST*STEP/ABS(STEP)
         VALUE = FIMPV(K+1) + STEP
         IF (LRMP .NE. 0 .AND. K .GT. N/2) THEN
            IF (VALUE .GT. STEEP) VALUE = STEEP
            IF (VALUE .LT. FLAT) VALUE = FLAT
         END IF
         FIMPV(K+1) = VALUE
      END DO
      END
