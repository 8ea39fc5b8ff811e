C     The main program's scan of a near trace W, recorded through H.
C     It returns the first trial whose error is at most ERR0: the pulse
C     (F, PHI, C), its onset K (from 1) and its model Y. If there is
C     none, K is 0 and ERR the least error. GEOM is as for COMPOS.
C     Provenance: reconstructed. The heads of the three outer loops are
C     on the lost page, and are taken to be those of FARSCN.
      SUBROUTINE NERSCN(GEOM, W, H, F0, PHI0, C0, ERR0,
     &                  F, PHI, C, K, ERR, Y)
      IMPLICIT NONE
      INTEGER N, NN
      PARAMETER (N=85, NN=300)
      INTEGER K, I, J, IJ, MINID
      REAL GEOM(12), W(NN), H(N), F0, PHI0, C0, ERR0, F, PHI, C, ERR
      REAL Y(N), S(N), WW(N), ERRMIN
Cf2py intent(out) f, phi, c, k, err, y
      ERRMIN = 2.0
      DO I = 1, 2
         PHI = PHI0 + (I-1)
         DO J = 1, 30
            F = F0 + (J-1)*0.5
            DO IJ = 1, 15
               C = C0 + (IJ-1)*1.0
               CALL COMPOS(GEOM, F, PHI, C, S, MINID)
               CALL CONVO1(S, N, H, N, Y, N)
               CALL NORMAL(Y, N)
               DO K = 185, 190
                  CALL MOVE(1 - K, W, NN, WW, N)
                  CALL NORMAL(WW, N)
                  CALL ERROR(WW, Y, N, ERR)
                  IF (ERR .LE. ERR0) RETURN
                  IF (ERR .LT. ERRMIN) ERRMIN = ERR
               END DO
            END DO
         END DO
      END DO
      K = 0
      ERR = ERRMIN
      END
