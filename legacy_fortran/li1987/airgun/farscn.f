C     The main program's scan of a far-field signature W from a source
C     DS metres deep, recorded through H. It returns the first trial
C     whose error is at most ERR0: the pulse (F, PHI, C), its onset K
C     (from 1) and its model Y. If there is none, K is 0 and ERR the
C     least error.
C     Provenance: repaired. ERRMIN is first set on the lost page.
      SUBROUTINE FARSCN(DS, V, W, H, F0, PHI0, C0, ERR0,
     &                  F, PHI, C, K, ERR, Y)
      IMPLICIT NONE
      INTEGER N
      REAL T
      PARAMETER (N=85, T=0.001)
      INTEGER K, I, J, IJ
      REAL DS, V, W(N), H(N), F0, PHI0, C0, ERR0, F, PHI, C, ERR, Y(N)
      REAL X(N), XX(N), G(N), WW(N), YY(N), ERRMIN
Cf2py intent(out) f, phi, c, k, err, y
      ERRMIN = 2.0
      DO I = 1, 2
         PHI = PHI0 + (I-1)
         DO J = 1, 30
            F = F0 + (J-1)*0.5
            DO IJ = 1, 15
               C = C0 + (IJ-1)*1.0
               CALL SOURCE(0.0, X, N, T, 1.0, F, PHI, C)
               CALL GHOST(X, N, XX, N, DS, V, T, G, F, PHI, C)
               CALL CONVO1(XX, N, H, N, Y, N)
               DO K = 15, 28
                  CALL MOVE(0, W, N, WW, N)
                  CALL MOVE(0, Y, N, YY, N)
                  CALL NORMAL(WW(K), N - K + 1)
                  CALL NORMAL(YY, N - K + 1)
                  CALL ERROR(WW(K), YY, N - K + 1, ERR)
                  IF (ERR .LE. ERR0) RETURN
                  IF (ERR .LT. ERRMIN) ERRMIN = ERR
               END DO
            END DO
         END DO
      END DO
      K = 0
      ERR = ERRMIN
      END
