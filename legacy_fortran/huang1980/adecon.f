C     Gradient-descent deconvolution of S in place, with LF coefficients
C     that predict IPD samples ahead and adapt at the rate A. The filter
C     runs up the trace and then down it. IOPT chooses the upward (1) or
C     downward (2) errors, or their mean (3). LS <= 1100, LF <= 50.
C     Provenance: repaired. Most lines were scanned as comments.
      SUBROUTINE ADECON(S, IOPT, LS, A, LF, IPD)
      IMPLICIT NONE
      INTEGER IOPT, LS, LF, IPD, N1, N2, M, J
      REAL S(LS), A, DS(1100,2), FIL(50), SIGMA, B, U, ESUM
Cf2py intent(in,out,copy) s
Cf2py intent(hide) ls
Cf2py check(ls<=1100) ls
Cf2py check(lf<=50) lf
      DO J = 1, LF
         FIL(J) = (-1.0)**J
      END DO
      CALL ZERO(LS, DS(1,1))
      CALL ZERO(LS, DS(1,2))
      N2 = LF + IPD
      SIGMA = 0.0
      DO J = 1, LF
         SIGMA = SIGMA + S(LS-N2+J)*S(LS-N2+J)
      END DO
      IF (SIGMA .LT. 0.000001) SIGMA = 0.001
      B = EXP(-1.0/REAL(LF))
C
      DO M = LS, N2, -1
         N1 = M - N2
         ESUM = 0.0
         DO J = 1, LF
            ESUM = ESUM + FIL(J)*S(N1+J)
         END DO
         DS(M,1) = S(M) - ESUM
         U = A/(REAL(LF)*SIGMA)
         IF (N1 .GE. 1) THEN
            IF (ABS(S(N1)) .GE. 0.00001)
     &         SIGMA = (1.0 - B)*S(N1)*S(N1) + B*SIGMA
         END IF
         DO J = 1, LF
            FIL(J) = FIL(J) + U*DS(M,1)*S(N1+J)
         END DO
      END DO
C
      DO M = N2, LS
         N1 = M - N2
         ESUM = 0.0
         DO J = 1, LF
            ESUM = ESUM + FIL(J)*S(N1+J)
         END DO
         DS(M,2) = S(M) - ESUM
         U = A/(REAL(LF)*SIGMA)
         IF (ABS(S(M)) .GE. 0.0001)
     &      SIGMA = (1.0 - B)*S(M)*S(M) + B*SIGMA
         DO J = 1, LF
            FIL(J) = FIL(J) + U*DS(M,2)*S(N1+J)
         END DO
      END DO
C
      DO M = 1, LS
         IF (IOPT .EQ. 3) THEN
            S(M) = 0.5*(DS(M,1) + DS(M,2))
         ELSE
            S(M) = DS(M,IOPT)
         END IF
      END DO
      END
