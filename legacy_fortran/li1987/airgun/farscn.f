C     The main program's scan of a far-field signature W from a source
C     DS metres deep, recorded through H. It returns the first trial
C     whose error is at most ERR0: the pulse (F, PHI, C), its onset K
C     (from 1) and its model Y. If there is none, K is 0 and ERR the
C     least error.
C     Provenance: repaired. The routine is ours, and the scan does not
C     show how the least error starts.
      SUBROUTINE FARSCN(DS, V, W, H, F0, PHI0, C0, ERR0,
     &                  F, PHI, C, K, ERR, Y)
      IMPLICIT NONE
      INTEGER NWAVE, NPHASE, NFREQ, NDAMP
      REAL DT
      PARAMETER (NWAVE=85, NPHASE=2, NFREQ=30, NDAMP=15, DT=0.001)
      INTEGER K, TRIAL, SHARED
      REAL DS, V, W(NWAVE), H(NWAVE), F0, PHI0, C0, ERR0, F, PHI, C, ERR
      REAL Y(NWAVE), PULSE(NWAVE), PAIRED(NWAVE), WORK(NWAVE)
      REAL SEEN(NWAVE), TRIED(NWAVE), LEAST
Cf2py intent(out) f, phi, c, k, err, y
      LEAST = 2.0
      DO TRIAL = 0, NPHASE*NFREQ*NDAMP - 1
C        The damping changes fastest, and the phase slowest.
         C = C0 + MOD(TRIAL, NDAMP)
         F = F0 + 0.5*MOD(TRIAL/NDAMP, NFREQ)
         PHI = PHI0 + TRIAL/(NDAMP*NFREQ)
         CALL SOURCE(0.0, PULSE, NWAVE, DT, 1.0, F, PHI, C)
         CALL GHOST(PULSE, NWAVE, PAIRED, NWAVE, DS, V, DT, WORK,
     &              F, PHI, C)
         CALL CONVO1(PAIRED, NWAVE, H, NWAVE, Y, NWAVE)
         DO K = 15, 28
C           Compare the samples that the two share at this onset.
            SHARED = NWAVE + 1 - K
            CALL MOVE(1 - K, W, NWAVE, SEEN, SHARED)
            CALL NORMAL(SEEN, SHARED)
            CALL MOVE(0, Y, NWAVE, TRIED, SHARED)
            CALL NORMAL(TRIED, SHARED)
            CALL ERROR(SEEN, TRIED, SHARED, ERR)
            IF (ERR .LE. ERR0) RETURN
            IF (ERR .LT. LEAST) LEAST = ERR
         END DO
      END DO
      K = 0
      ERR = LEAST
      END
