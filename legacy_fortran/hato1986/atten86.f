C     The N-point filter whose amplitude is EXP(-ALFA*F*VEL*TAU). MODE
C     0 gives the zero-phase one, with time zero at A(N/2+1). MODE 1
C     gives its minimum-phase equivalent, by two Wiener transforms.
C     Provenance: reconstructed. From the calls, eq. 10, and the three
C     filters of figure 32.
      SUBROUTINE ATTEN86(A, DELT, N, TAU, VEL, ALFA, MODE)
      IMPLICIT NONE
      INTEGER N, MODE, I, LAG
      REAL A(N), DELT, TAU, VEL, ALFA, W(1200), PI, X, ODD, EVEN
Cf2py intent(out) a
Cf2py check(n <= 1200) n
      PI = 4.0*ATAN(1.0)
C     X is the loss at Nyquist. TANH gives 1 - EXP(-X) in full.
      X = ALFA*VEL*TAU/(2.0*DELT)
      ODD = 1.0 + EXP(-X)
      EVEN = ODD*TANH(0.5*X)
      DO I = 1, N
         LAG = I - 1 - N/2
         IF (MOD(LAG, 2) .NE. 0) THEN
            A(I) = X*ODD/(X*X + (PI*LAG)**2)
         ELSE IF (LAG .NE. 0) THEN
            A(I) = X*EVEN/(X*X + (PI*LAG)**2)
         ELSE
            A(I) = 1.0
            IF (X .GT. 1.0E-20) A(I) = EVEN/X
         END IF
      END DO
      IF (MODE .EQ. 0) RETURN
      CALL WTRAN86(A, W, N, 1, 0.0)
      CALL MNORM86(A, N, W, N)
      CALL WTRAN86(W, A, N, 1, 0.0)
      CALL MNORM86(W, N, A, N)
      END
