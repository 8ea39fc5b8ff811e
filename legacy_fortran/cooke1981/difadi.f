C     Corrects FIMPV(2) to FIMPV(N+1) by at most 5,000 each. With LRMP
C     the later half are gradients, and stay between 0.1 and 500.
C     Provenance: repaired. The scan doubles and garbles two lines.
      SUBROUTINE DIFADI(DIFF, FIMPV, N, LRMP)
      IMPLICIT NONE
      INTEGER N, LRMP, ICUT, I, J
      REAL DIFF(N), FIMPV(N+1), STEP
Cf2py integer intent(hide), depend(diff) :: n = len(diff)
Cf2py intent(in,out,copy) fimpv
      ICUT = N/2
      DO I = 1, N
         J = I + 1
         STEP = DIFF(I)
         IF (ABS(STEP) .GT. 5000.0) STEP = 5000.0*STEP/ABS(STEP)
         FIMPV(J) = FIMPV(J) + STEP
         IF (LRMP .NE. 0 .AND. I .GT. ICUT) THEN
            IF (FIMPV(J) .GT. 500.0) FIMPV(J) = 500.0
            IF (FIMPV(J) .LT. 0.10) FIMPV(J) = 0.10
         END IF
      END DO
      END
