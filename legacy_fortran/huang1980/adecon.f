C     Gradient-descent deconvolution of S in place, with LF coefficients
C     that predict IPD samples ahead and adapt at the rate A. The filter
C     runs up the trace and then down it. IOPT chooses the upward (1) or
C     downward (2) errors, or their mean (3). LS <= 1100, LF <= 50.
C     Provenance: repaired. Most lines were scanned as comments.
      SUBROUTINE ADECON(S, IOPT, LS, A, LF, IPD)
      IMPLICIT NONE
      INTEGER IOPT, LS, LF, IPD, SPAN, PASS, STEP, T, TAP, PROBE
      REAL S(LS), A, MISS(1100,2), WEIGHT(50), QUIET(2)
      REAL POWER, KEEP, GUESS, PULL
Cf2py intent(in,out,copy) s
Cf2py intent(hide) ls
Cf2py check(ls<=1100) ls
Cf2py check(lf<=50) lf
C     On each pass, a sample smaller than this leaves the power alone.
      DATA QUIET /0.00001, 0.0001/
      SPAN = LF + IPD
      KEEP = EXP(-1.0/REAL(LF))
      POWER = 0.0
      DO TAP = 1, LF
         WEIGHT(TAP) = (-1.0)**TAP
         POWER = POWER + S(LS-SPAN+TAP)**2
      END DO
      IF (POWER .LT. 0.000001) POWER = 0.001
C
      DO PASS = 1, 2
         CALL ZERO(LS, MISS(1,PASS))
         DO STEP = 0, LS - SPAN
C           T is the sample to predict, and PROBE the one that feeds
C           the running power.
            IF (PASS .EQ. 1) THEN
               T = LS - STEP
               PROBE = T - SPAN
            ELSE
               T = SPAN + STEP
               PROBE = T
            END IF
            GUESS = 0.0
            DO TAP = 1, LF
               GUESS = GUESS + WEIGHT(TAP)*S(T-SPAN+TAP)
            END DO
            MISS(T,PASS) = S(T) - GUESS
            PULL = A/(REAL(LF)*POWER)*MISS(T,PASS)
            DO TAP = 1, LF
               WEIGHT(TAP) = WEIGHT(TAP) + PULL*S(T-SPAN+TAP)
            END DO
            IF (PROBE .GE. 1) THEN
               IF (ABS(S(PROBE)) .GE. QUIET(PASS))
     &            POWER = (1.0 - KEEP)*S(PROBE)*S(PROBE) + KEEP*POWER
            END IF
         END DO
      END DO
C
      DO T = 1, LS
         IF (IOPT .EQ. 3) THEN
            S(T) = 0.5*(MISS(T,1) + MISS(T,2))
         ELSE
            S(T) = MISS(T,IOPT)
         END IF
      END DO
      END
