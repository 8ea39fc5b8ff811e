C     Generalised linear inversion of one trace for blocky impedance.
C     The menu comes from standard input; the trace, wavelet, guess and
C     doublet from INVTES, CONV2, INITIAL and NOPER. It writes LPOUT.
C     Three arrays stand for the listing's COMMON blocks:
C       P     DTOB, TRIP and DIFSAV (NINTS each), FIMPV (2*NINTS-1), and
C             WAP: F1, F2, F3, F4, PHZ, AF3, SCALE, SCALR
C       ISW   1 to solve for phase, scale, linear scale, wavelet and
C             gradients (LPHAZE, LSCALE, LSCALR, LDF1, LRMP), or 0
C       SETS  SAM, RMP1, F1SAVE, F4SAVE, BNDTRP
C     Provenance: reconstructed. The order of much of the menu and input
C     survives, with a list of what LPOUT holds and a few formats and
C     prompts. The formats and wording here are ours, and the listing
C     reads its menu from a file, MENUA.
      PROGRAM INVER
      IMPLICIT NONE
      INTEGER MAXITR, OUTSW, ISW(5), IFIX(99), NFLNTD, NTDEL, NPM
      INTEGER NIMPV, NWAVE, NINTS, LBOUND, IEXIT, ITER, I, J, K, LANSW
      REAL P(257), SETS(5), WAP(8), FILNTD(30), WAVE(100), OBSDAT(220)
      REAL INGESS(220), SEISIG(220), SEISAV(220), DIFF(220), RAMP(50)
      REAL EBEST
      CHARACTER*72 TITLE
  100 FORMAT (1X,A/(5F16.6))
  101 FORMAT (1X,A/(5F16.2))
      OPEN (7, FILE='INVTES', STATUS='OLD')
      OPEN (8, FILE='INITIAL', STATUS='OLD')
      OPEN (9, FILE='CONV2', STATUS='OLD')
      OPEN (12, FILE='NOPER', STATUS='OLD')
      OPEN (10, FILE='LPOUT')
      READ (7, '(A)') TITLE
      WRITE (6, '(1X,A)') TITLE
      READ (5, *) MAXITR
      WRITE (6, '(1X,A,I5)') 'MOST ITERATIONS', MAXITR
      OUTSW = LANSW('PRINT EVERY ITERATION?')
      READ (5, *) SETS(5)
      IF (SETS(5) .EQ. 0.0) SETS(5) = 0.2
      WRITE (6, '(1X,A,F10.4)') 'CORRECTION THAT MOVES A BOUNDARY',
     &   SETS(5)
      READ (12, *) NFLNTD, NTDEL
      READ (12, *) (FILNTD(I), I = 1, NFLNTD)
      ISW(1) = LANSW('SOLVE FOR PHASE?')
      ISW(4) = LANSW('SOLVE FOR THE WAVELET?')
      READ (7, *) NPM, NIMPV
      READ (7, *) (OBSDAT(I), I = 1, NIMPV)
      READ (9, *) NWAVE, SETS(1), (WAP(I), I = 1, 6)
      READ (9, *) (WAVE(I), I = 1, NWAVE)
      IF (WAP(5) .EQ. 0.0 .AND. ISW(1) .NE. 0) WAP(5) = 0.1
      SETS(3) = WAP(1)
      SETS(4) = WAP(4)
      READ (5, *) WAP(7), WAP(8)
      WRITE (6, 100) 'GUESS OF SCALE AND LINEAR SCALE', WAP(7), WAP(8)
      ISW(2) = LANSW('SOLVE FOR SCALE?')
      ISW(3) = LANSW('SOLVE FOR LINEAR SCALE?')
      ISW(5) = LANSW('SOLVE FOR GRADIENTS?')

      READ (8, *) NINTS
      CALL ZERO(257, P)
      CALL ZERO(50, RAMP)
      J = 3*NINTS
      DO I = 1, NINTS
         READ (8, *) P(I), P(J+I), RAMP(I), IFIX(I)
      END DO
      SETS(2) = RAMP(1)
      DO I = 2, NINTS
C        A gradient of zero has no 10% difference.
         IF (ISW(5) .NE. 0) RAMP(I) = MIN(MAX(RAMP(I), 0.1), 500.0)
         P(J+NINTS+I-1) = RAMP(I)
         IFIX(NINTS+I-1) = IFIX(I)
      END DO
      CALL MOVE(8, WAP, P(5*NINTS))
      CALL MODEL(P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW, SETS,
     &   INGESS, SEISIG, SEISAV, DIFF, EBEST)
      WRITE (10, '(1X,A/1X,A,F12.6)') TITLE, 'SAMPLE INTERVAL', SETS(1)
      WRITE (10, 100) 'OBSERVED TRACE', (OBSDAT(I), I = 1, NIMPV)
      WRITE (10, 101) 'IMPEDANCE GUESS', (INGESS(I), I = 1, NIMPV)
      WRITE (10, 100) 'SYNTHETIC OF GUESS', (SEISIG(I), I = 1, NIMPV)
      WRITE (6, '(1X,A,I5,A,F16.6)') 'ITERATION', 0, ' ERROR', EBEST

      LBOUND = 1
      IEXIT = 0
      ITER = 0
      DO WHILE (IEXIT .EQ. 0)
         ITER = ITER + 1
         CALL ITERAT(P, NINTS, LBOUND, EBEST, IEXIT, OBSDAT, NIMPV, NPM,
     &      WAVE, NWAVE, FILNTD, NFLNTD, NTDEL, IFIX, ISW, SETS)
         WRITE (6, '(1X,A,I5,A,F16.6)') 'ITERATION', ITER, ' ERROR',
     &      EBEST
         IF (IEXIT .EQ. 0 .AND. ITER .EQ. MAXITR) IEXIT = 3
         IF (OUTSW .NE. 0 .OR. IEXIT .NE. 0) THEN
            CALL MODEL(P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW,
     &         SETS, INGESS, SEISIG, SEISAV, DIFF, EBEST)
            WRITE (10, '(1X,A,I5)') 'ITERATION', ITER
            WRITE (10, 101) 'IMPEDANCE', (INGESS(I), I = 1, NIMPV)
            WRITE (10, 100) 'SYNTHETIC', (SEISIG(I), I = 1, NIMPV)
         END IF
      END DO

      WRITE (10, 100) 'DIFFERENCE', (DIFF(I), I = 1, NIMPV)
      WRITE (10, 100) 'RMS ERROR', EBEST
      WRITE (10, '(1X,A)') 'LAST SAMPLE, IMPEDANCE AND GRADIENT'
      DO I = 1, NINTS
         IF (I .GT. 1) RAMP(I) = P(J+NINTS+I-1)
         WRITE (10, '(I16,2F16.2)') INT(P(I)), P(J+I), RAMP(I)
      END DO
      WRITE (10, '(1X,A/6F12.3)') 'CORNERS, PHASE AND HIGH GAIN',
     &   (P(5*NINTS+I), I = 0, 5)
      WRITE (10, 100) 'SCALE AND LINEAR SCALE',
     &   (P(5*NINTS+I), I = 6, 7)
      DO K = 6, 10, 4
         IF (IEXIT .EQ. 1) WRITE (K, '(1X,A)')
     &      'CONVERGED: THE ERROR IS BELOW THE LIMIT'
         IF (IEXIT .EQ. 2) WRITE (K, '(1X,A)')
     &      'STOPPED ABOVE THE LIMIT: THE ERROR NO LONGER FALLS'
         IF (IEXIT .EQ. 3) WRITE (K, '(1X,A)')
     &      'DID NOT CONVERGE: NO ITERATIONS ARE LEFT'
      END DO
      END
