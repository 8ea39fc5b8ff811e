C     The amplitudes of CB if IFLAG is 1, and otherwise its phases in
C     radians, with -pi on the negative real axis.
C     Provenance: printed.
      SUBROUTINE SPECTR(CB, L, A, IFLAG)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI=3.14159265)
      INTEGER L, IFLAG, BIN
      REAL A(L), X, Y
      COMPLEX CB(L)
Cf2py intent(hide) l
Cf2py intent(out) a
      DO BIN = 1, L
         X = REAL(CB(BIN))
         Y = AIMAG(CB(BIN))
         IF (IFLAG .EQ. 1) THEN
            A(BIN) = ABS(CB(BIN))
         ELSE IF (X .EQ. 0.0) THEN
            A(BIN) = 0.0
            IF (Y .NE. 0.0) A(BIN) = SIGN(PI/2.0, Y)
         ELSE
            A(BIN) = ATAN(Y/X)
            IF (X .LT. 0.0 .AND. Y .GT. 0.0) A(BIN) = A(BIN) + PI
            IF (X .LT. 0.0 .AND. Y .LE. 0.0) A(BIN) = A(BIN) - PI
         END IF
      END DO
      END
