C     The amplitudes of CB if IFLAG is 1, and otherwise its phases in
C     radians, with -pi on the negative real axis.
C     Provenance: printed.
      SUBROUTINE SPECTR(CB, L, A, IFLAG)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI=3.14159265)
      INTEGER L, IFLAG, I
      REAL A(L), AR, AI
      COMPLEX CB(L)
Cf2py intent(hide) l
Cf2py intent(out) a
      DO I = 1, L
         AR = REAL(CB(I))
         AI = AIMAG(CB(I))
         IF (IFLAG .EQ. 1) THEN
            A(I) = ABS(CB(I))
         ELSE IF (AR .EQ. 0.0) THEN
            A(I) = 0.0
            IF (AI .NE. 0.0) A(I) = SIGN(PI/2.0, AI)
         ELSE
            A(I) = ATAN(AI/AR)
            IF (AR .LT. 0.0 .AND. AI .GT. 0.0) A(I) = A(I) + PI
            IF (AR .LT. 0.0 .AND. AI .LE. 0.0) A(I) = A(I) - PI
         END IF
      END DO
      END
