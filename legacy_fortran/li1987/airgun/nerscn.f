C     The main program's scan of a near trace W, recorded through H.
C     It returns the first trial whose error is at most ERR0: the pulse
C     (F, PHI, C), its onset K (from 1) and its model Y. If there is
C     none, K is 0 and ERR the least error. GEOM is as for COMPOS.
C     Provenance: reconstructed. The search over onsets is legible. The
C     grid of pulses is on the lost page, and is taken to be FARSCN's.
      SUBROUTINE NERSCN(GEOM, W, H, F0, PHI0, C0, ERR0,
     &                  F, PHI, C, K, ERR, Y)
      IMPLICIT NONE
      INTEGER NWAVE, NDATA, NPHASE, NFREQ, NDAMP
      PARAMETER (NWAVE=85, NDATA=300, NPHASE=2, NFREQ=30, NDAMP=15)
      INTEGER K, TRIAL, FIRST
      REAL GEOM(12), W(NDATA), H(NWAVE), F0, PHI0, C0, ERR0, F, PHI, C
      REAL ERR, Y(NWAVE), STACK(NWAVE), SEEN(NWAVE), LEAST
Cf2py intent(out) f, phi, c, k, err, y
      LEAST = 2.0
      DO TRIAL = 0, NPHASE*NFREQ*NDAMP - 1
C        The damping changes fastest, and the phase slowest.
         C = C0 + MOD(TRIAL, NDAMP)
         F = F0 + 0.5*MOD(TRIAL/NDAMP, NFREQ)
         PHI = PHI0 + TRIAL/(NDAMP*NFREQ)
         CALL COMPOS(GEOM, F, PHI, C, STACK, FIRST)
         CALL CONVO1(STACK, NWAVE, H, NWAVE, Y, NWAVE)
         CALL NORMAL(Y, NWAVE)
C        The onsets are fixed, whatever the model's FIRST arrival.
         DO K = 185, 190
            CALL MOVE(1 - K, W, NDATA, SEEN, NWAVE)
            CALL NORMAL(SEEN, NWAVE)
            CALL ERROR(SEEN, Y, NWAVE, ERR)
            IF (ERR .LE. ERR0) RETURN
            IF (ERR .LT. LEAST) LEAST = ERR
         END DO
      END DO
      K = 0
      ERR = LEAST
      END
