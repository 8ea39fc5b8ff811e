C     Appendix B. Job 1 fits a damped sine to a far-field signature or,
C     if the choice is typed as 1 NEAR, to a near trace. Job 2 makes a
C     synthetic marine trace.
C     Provenance: repaired. Live lines were marked as comments. The
C     dialogue of job 1 is on the lost page, so ours is a
C     reconstruction. The texts of the closing STOPs are dropped.
      PROGRAM AIRGUN
      IMPLICIT NONE
      INTEGER N, NN
      REAL T, V, DS, DR, DB, X0, R0
      PARAMETER (N=85, NN=300, T=0.001, V=1520.0, DS=7.5, DR=10.0,
     &           DB=50.0, X0=298.0, R0=0.5)
      INTEGER IANS, I, K, IDD, IDB
      REAL GEOM(12), H(N), G(N), GS(N), WW(N), X(N), Z(N), W(NN), Y(NN)
      REAL R(NN), RR(NN), REV(NN), REV2(NN), BR(NN), DIR(NN), ANOISE(NN)
      REAL F0, PHI0, C0, ERR0, F, PHI, C, ERR, DIS, T0, A0
      LOGICAL NEAR
      CHARACTER ANS*1, LINE*80
      DATA GEOM /DS, DR, DB, 30.0, X0, V, 1850.0, 1750.0, 1.4, 1.4,
     &           0.30, 0.30/
      WRITE (6, *) 'This program can do two types of jobs:'
      WRITE (6, *) '1. Airgun signature estimation.'
      WRITE (6, *) '2. Synthetic seismic data generation.'
      WRITE (6, *) 'Please enter your choice:'
   10 READ (5, '(A)') LINE
      READ (LINE, *) IANS
      IF (IANS .EQ. 2) GO TO 20
      IF (IANS .NE. 1) THEN
         WRITE (6, *) 'Your choice is wrong.'
         WRITE (6, *) 'Please enter your choice again:'
         GO TO 10
      END IF

      NEAR = INDEX(LINE, 'NEAR') .GT. 0
      CALL INPUT(H, N, 6, 1)
      READ (5, *) F0, PHI0, C0, ERR0
      IF (NEAR) THEN
         WRITE (6, *) 'Near trace will be read now.'
         CALL INPUT(W, NN, 6, 1)
         CALL NERSCN(GEOM, W, H, F0, PHI0, C0, ERR0,
     &               F, PHI, C, K, ERR, Y)
      ELSE
         WRITE (6, *) 'Far-field signature will be read now.'
         CALL INPUT(W, N, 6, 1)
         CALL FARSCN(DS, V, W, H, F0, PHI0, C0, ERR0,
     &               F, PHI, C, K, ERR, Y)
      END IF
      IF (K .EQ. 0) THEN
         WRITE (6, *) 'The minimum error is', ERR
         STOP
      END IF
      WRITE (6, *) 'ERR=', ERR, ' F=', F
      WRITE (6, *) 'PHI=', PHI, ' C=', C
      WRITE (6, *) 'TIME=', T*(K-1)
      CALL SOURCE(0.0, X, N, T, 1.0, F, PHI, C)
      IF (NEAR) THEN
         CALL CONVO1(X, N, H, N, Z, N)
         CALL FACTOR(Z, Z, N, 1.0)
         CALL OUTPUT(Z, N, T, 7, 1)
         CALL GHOST(X, N, GS, N, DS, V, T, G, F, PHI, C)
         CALL CONVO1(GS, N, H, N, G, N)
         CALL FACTOR(G, G, N, 1.0)
         CALL OUTPUT(G, N, T, 8, 1)
         CALL MOVE(0, Y, N, Z, N)
         CALL MOVE(1 - K, W, NN, WW, N)
         CALL NORMAL(WW, N)
      ELSE
         CALL MOVE(K - 1, Y, N, Z, N)
         CALL MOVE(0, W, N, WW, N)
      END IF
      CALL FACTOR(X, X, N, 1.0)
      CALL OUTPUT(X, N, T, 2, 1)
      CALL FACTOR(Z, Z, N, 1.0)
      CALL OUTPUT(Z, N, T, 3, 1)
      CALL FACTOR(WW, WW, N, 1.0)
      CALL OUTPUT(WW, N, T, 4, 1)
      STOP

   20 WRITE (6, *) 'Far-field signature will be read now.'
      CALL INPUT(WW, N, 6, 1)
      CALL DIRECT(DS, DR, X0, V, T, IDD, DIS, T0)
      CALL BOTREF(DB, DS, DR, X0, V, T, IDB, DIS, T0)
      CALL GHOST1(DR, T, V, G, N)
      WRITE (6, *) 'Reflectivity function will be read.'
      CALL INPUT(RR, NN, 6, 1)
C     The sea floor moves from its vertical time to its time at X0.
      CALL MOVE(IDB - INT(2.0*DB/V/T + 0.5), RR, NN, R, NN)
      WRITE (6, *) 'Include reverberation ? (Y/N)'
      READ (5, '(A)') ANS
      IF (ANS .EQ. 'Y' .OR. ANS .EQ. 'y') THEN
         CALL REVERB(DB, T, V, R0, REV, NN)
         CALL CONVO1(REV, NN, REV, NN, REV2, NN)
         CALL CONVO1(R, NN, REV2, NN, RR, NN)
         CALL MOVE(0, RR, NN, R, NN)
      END IF
      WRITE (6, *) 'Include ghost ? (Y/N)'
      READ (5, '(A)') ANS
      IF (ANS .EQ. 'Y' .OR. ANS .EQ. 'y') THEN
         CALL CONVO1(G, N, R, NN, RR, NN)
         CALL MOVE(0, RR, NN, R, NN)
      END IF
      CALL CONVO1(WW, N, R, NN, BR, NN)
      CALL MOVE(IDD, WW, N, DIR, NN)
      DO I = 1, NN
         Y(I) = DIR(I) + BR(I)
      END DO
      WRITE (6, *) 'Add natural noise? (Y/N)'
      READ (5, '(A)') ANS
      IF (ANS .EQ. 'Y' .OR. ANS .EQ. 'y') THEN
         WRITE (6, *) 'Enter noise level:'
         READ (5, *) A0
         CALL RANDOM(ANOISE, NN, 0.0, 1.0)
         CALL NORMAL(ANOISE, NN)
         CALL NORMAL(Y, NN)
         DO I = 1, NN
            Y(I) = Y(I) + SQRT(A0)*ANOISE(I)
         END DO
      END IF
      CALL FACTOR(Y, Y, NN, 1.0)
      CALL OUTPUT(Y, NN, T, 3, 1)
      END
