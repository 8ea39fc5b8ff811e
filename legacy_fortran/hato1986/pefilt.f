C     W is the N-point prediction-error filter, for a distance of IPRED
C     samples, of the autocorrelation R. The fraction PNOIS is added to
C     the zero lag. Levinson's recursion grows the predictor P along
C     with B, the solution whose right side is zero but for a last 1.
C     Provenance: reconstructed. The name is ours; WTRAN86 and PDCON86
C     both need it.
      SUBROUTINE PEFILT(R, W, N, IPRED, PNOIS)
      IMPLICIT NONE
      INTEGER N, IPRED, M, J
      REAL R(N), W(N), PNOIS, P(1200), B(1200), OLD(1200), E, G
Cf2py intent(hide) n
Cf2py intent(out) w
Cf2py check(n <= 1200) n
      CALL ZERO85(W, N)
      W(1) = 1.0
      IF (R(1) .EQ. 0.0 .OR. N .LE. IPRED) RETURN
      B(1) = 1.0/(R(1)*(1.0 + PNOIS))
      P(1) = R(IPRED+1)*B(1)
      DO M = 2, N - IPRED
         E = 0.0
         G = R(IPRED+M)
         DO J = 1, M - 1
            E = E + R(J+1)*B(J)
            G = G - R(M-J+1)*P(J)
            OLD(J+1) = B(J)
         END DO
         IF (ABS(E) .GE. 1.0) STOP 'Singular equations: add white noise'
         OLD(1) = 0.0
         P(M) = 0.0
         DO J = 1, M
            B(J) = (OLD(J) - E*OLD(M-J+1))/(1.0 - E*E)
            P(J) = P(J) + G*B(J)
         END DO
      END DO
      DO J = 1, N - IPRED
         W(IPRED+J) = -P(J)
      END DO
      END
