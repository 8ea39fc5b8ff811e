C     Sections 3 to 7 of VIB10 and NOFL10: each pilot times the sum of
C     ten unit reflections at TIMES seconds, filtered with constant FC
C     and thinned by SR. UP and DN both run from 0 Hz upward. COUPLE is
C     the ramp in seconds. NOFL10 has FC = 0 and, by a slip, IRAMP = 0:
C     no ramp on the down pilot.
C     Provenance: repaired. The routine is ours. JRF1 is read as URF1;
C     an unset last sample is zero; a zero ramp does not divide; the
C     reversal counts in integers, so that rounding cannot take it past
C     the array.
      SUBROUTINE PRODCT(GAP, TOTAL, ALPHA, SPS, TIMES, COUPLE, FC, SR,
     &   IRAMP, NEND, UP, DN)
      IMPLICIT NONE
      INTEGER IRAMP, NEND, I, J, K, N, FIRST
      REAL GAP, TOTAL, ALPHA, SPS, TIMES(10), COUPLE, FC, SR
      REAL UP(0:NEND), DN(0:NEND), T(10), BEGINS(10), ENDS(10)
      REAL A, CT, H, U, D, Y, S, UP1, DN1, URF, DRF, USUM, DSUM, RAMP
Cf2py intent(out) up, dn
      A = ALPHA/(SPS**2)
      CT = COUPLE*SPS
      DO N = 1, 10
         T(N) = TIMES(N)*SPS
         BEGINS(N) = GAP + T(N)
         ENDS(N) = TOTAL + T(N)
      END DO
      DO I = 0, NEND
         UP(I) = 0.0
         DN(I) = 0.0
      END DO
      FIRST = INT(GAP/SR)
      H = TOTAL + GAP
      J = FIRST
      K = INT(SR) - 1
      Y = 0.0
      S = 0.0
      DO I = INT(GAP), INT(TOTAL)
         U = I
         D = H - I
         RAMP = 1.0
         IF (I .GE. GAP .AND. I .LT. GAP+CT) RAMP = (I - GAP)/CT
         IF (I .GT. TOTAL-CT) RAMP = RAMP*((TOTAL - I)/CT)
         UP1 = COS(A*(U**2))*RAMP
         DN1 = COS(A*(D**2))
         IF (IRAMP .NE. 0) DN1 = DN1*RAMP
         USUM = 0.0
         DSUM = 0.0
         DO N = 1, 10
            URF = COS(A*((U - T(N))**2))
            DRF = COS(A*((D + T(N))**2))
            RAMP = 1.0
            IF (I .LT. BEGINS(N)) THEN
               RAMP = 0.0
            ELSE IF (I .LT. BEGINS(N)+CT) THEN
               RAMP = (I - BEGINS(N))/CT
            END IF
            IF (I .GT. ENDS(N)-CT) RAMP = RAMP*((ENDS(N) - I)/CT)
            USUM = USUM + URF*RAMP
            DSUM = DSUM + DRF*RAMP
         END DO
         Y = UP1*USUM + FC*Y
         S = DN1*DSUM + FC*S
         K = K + 1
         IF (K .EQ. INT(SR)) THEN
            UP(J) = Y
            DN(J) = S
            J = J + 1
            K = 0
         END IF
      END DO
      DO I = FIRST, (FIRST + NEND)/2
         S = DN(I)
         DN(I) = DN(NEND+FIRST-I)
         DN(NEND+FIRST-I) = S
      END DO
      END
