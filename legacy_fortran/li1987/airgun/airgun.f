C     Appendix B. Job 1 fits a damped sine to a far-field signature or,
C     if the choice is typed as 1 NEAR, to a near trace. Job 2 makes a
C     synthetic marine trace. The prompts are the listing's where it
C     has them.
C     Provenance: repaired. Live lines were marked as comments. The
C     dialogue of job 1 is on the lost page, so ours is a
C     reconstruction. The texts of the closing STOPs are dropped.
      PROGRAM AIRGUN
      IMPLICIT NONE
      INTEGER NWAVE, NDATA
      PARAMETER (NWAVE=85, NDATA=300)
C     The depths of gun, cable and sea floor, the offset, the speed in
C     water, and the floor's coefficient in job 2.
      REAL DT, GUN, CABLE, FLOOR, OFFSET, SPEED, RING
      PARAMETER (DT=0.001, GUN=7.5, CABLE=10.0, FLOOR=50.0,
     &           OFFSET=298.0, SPEED=1520.0, RING=0.5)
      CHARACTER*(*) SAY
      PARAMETER (SAY='(1X,A)')
      INTEGER JOB, ONSET, NCURVE, SINK(5), FIRST, BOTTOM, K
      REAL GEOM(12), INSTR(NWAVE), PULSE(NWAVE), FITTED(NWAVE)
      REAL PAIRED(NWAVE), CURVE(NWAVE,5), TRACE(NDATA), EARTH(NDATA)
      REAL ONCE(NDATA), TWICE(NDATA), WORK(NDATA), START(3), LIMIT
      REAL FREQ, PHASE, DAMP, MISFIT, PATH, AGE, LEVEL
      LOGICAL NEAR
      CHARACTER REPLY*1, CHOICE*80
      DATA GEOM /GUN, CABLE, FLOOR, 30.0, OFFSET, SPEED, 1850.0, 1750.0,
     &           1.4, 1.4, 0.30, 0.30/
      DATA SINK /2, 3, 4, 7, 8/
      WRITE (*, SAY) 'This program can do two types of jobs:',
     &   '1. Airgun signature estimation.',
     &   '2. Synthetic seismic data generation.',
     &   'Please enter your choice:'
      JOB = 0
      DO WHILE (JOB .NE. 1 .AND. JOB .NE. 2)
         READ (*, '(A)') CHOICE
         READ (CHOICE, *) JOB
         IF (JOB .NE. 1 .AND. JOB .NE. 2) WRITE (*, SAY)
     &      'Your choice is wrong.', 'Please enter your choice again:'
      END DO

      IF (JOB .EQ. 1) THEN
         NEAR = INDEX(CHOICE, 'NEAR') .GT. 0
         CALL INPUT(INSTR, NWAVE, 6, 1)
         READ (*, *) START, LIMIT
         IF (NEAR) THEN
            WRITE (*, SAY) 'Near trace will be read now.'
            CALL INPUT(TRACE, NDATA, 6, 1)
            CALL NERSCN(GEOM, TRACE, INSTR, START(1), START(2),
     &         START(3), LIMIT, FREQ, PHASE, DAMP, ONSET, MISFIT,
     &         FITTED)
         ELSE
            WRITE (*, SAY) 'Far-field signature will be read now.'
            CALL INPUT(TRACE, NWAVE, 6, 1)
            CALL FARSCN(GUN, SPEED, TRACE, INSTR, START(1), START(2),
     &         START(3), LIMIT, FREQ, PHASE, DAMP, ONSET, MISFIT,
     &         FITTED)
         END IF
         IF (ONSET .EQ. 0) THEN
            WRITE (*, *) 'The minimum error is', MISFIT
            STOP
         END IF
         WRITE (*, *) 'ERR=', MISFIT, ' F=', FREQ
         WRITE (*, *) 'PHI=', PHASE, ' C=', DAMP
         WRITE (*, *) 'TIME=', DT*(ONSET-1)

C        The curves are the pulse, its model and the data. A near trace
C        adds the pulse as recorded, without its ghost and with it.
         CALL SOURCE(0.0, PULSE, NWAVE, DT, 1.0, FREQ, PHASE, DAMP)
         CALL MOVE(0, PULSE, NWAVE, CURVE(1,1), NWAVE)
         IF (NEAR) THEN
            NCURVE = 5
            CALL MOVE(0, FITTED, NWAVE, CURVE(1,2), NWAVE)
            CALL MOVE(1 - ONSET, TRACE, NDATA, CURVE(1,3), NWAVE)
            CALL NORMAL(CURVE(1,3), NWAVE)
            CALL CONVO1(PULSE, NWAVE, INSTR, NWAVE, CURVE(1,4), NWAVE)
            CALL GHOST(PULSE, NWAVE, PAIRED, NWAVE, GUN, SPEED, DT,
     &         WORK, FREQ, PHASE, DAMP)
            CALL CONVO1(PAIRED, NWAVE, INSTR, NWAVE, CURVE(1,5), NWAVE)
         ELSE
            NCURVE = 3
            CALL MOVE(ONSET - 1, FITTED, NWAVE, CURVE(1,2), NWAVE)
            CALL MOVE(0, TRACE, NWAVE, CURVE(1,3), NWAVE)
         END IF
         DO K = 1, NCURVE
            CALL FACTOR(CURVE(1,K), WORK, NWAVE, 1.0)
            CALL OUTPUT(WORK, NWAVE, DT, SINK(K), 1)
         END DO

      ELSE
         WRITE (*, SAY) 'Far-field signature will be read now.'
         CALL INPUT(PULSE, NWAVE, 6, 1)
         WRITE (*, SAY) 'Reflectivity function will be read.'
         CALL INPUT(WORK, NDATA, 6, 1)
C        The floor moves from its vertical time to its time at OFFSET.
         CALL BOTREF(FLOOR, GUN, CABLE, OFFSET, SPEED, DT, BOTTOM, PATH,
     &      AGE)
         CALL MOVE(BOTTOM - INT(2.0*FLOOR/SPEED/DT + 0.5), WORK, NDATA,
     &      EARTH, NDATA)

         WRITE (*, SAY) 'Include reverberation ? (Y/N)'
         READ (*, '(A)') REPLY
         IF (INDEX('Yy', REPLY) .GT. 0) THEN
C           The water rings on the way down and on the way up.
            CALL REVERB(FLOOR, DT, SPEED, RING, ONCE, NDATA)
            CALL CONVO1(ONCE, NDATA, ONCE, NDATA, TWICE, NDATA)
            CALL MOVE(0, EARTH, NDATA, WORK, NDATA)
            CALL CONVO1(WORK, NDATA, TWICE, NDATA, EARTH, NDATA)
         END IF
         WRITE (*, SAY) 'Include ghost ? (Y/N)'
         READ (*, '(A)') REPLY
         IF (INDEX('Yy', REPLY) .GT. 0) THEN
            CALL GHOST1(CABLE, DT, SPEED, PAIRED, NWAVE)
            CALL MOVE(0, EARTH, NDATA, WORK, NDATA)
            CALL CONVO1(PAIRED, NWAVE, WORK, NDATA, EARTH, NDATA)
         END IF

C        The direct wave is the bare pulse, with no ghost or spreading.
         CALL CONVO1(PULSE, NWAVE, EARTH, NDATA, TRACE, NDATA)
         CALL DIRECT(GUN, CABLE, OFFSET, SPEED, DT, FIRST, PATH, AGE)
         CALL MOVE(FIRST, PULSE, NWAVE, WORK, NDATA)
         DO K = 1, NDATA
            TRACE(K) = TRACE(K) + WORK(K)
         END DO

         WRITE (*, SAY) 'Add natural noise? (Y/N)'
         READ (*, '(A)') REPLY
         IF (INDEX('Yy', REPLY) .GT. 0) THEN
C           LEVEL is the noise's energy as a share of the trace's.
            WRITE (*, SAY) 'Enter noise level:'
            READ (*, *) LEVEL
            CALL NORMAL(TRACE, NDATA)
            CALL RANDOM(WORK, NDATA, 0.0, 1.0)
            CALL NORMAL(WORK, NDATA)
            DO K = 1, NDATA
               TRACE(K) = TRACE(K) + SQRT(LEVEL)*WORK(K)
            END DO
         END IF
         CALL FACTOR(TRACE, WORK, NDATA, 1.0)
         CALL OUTPUT(WORK, NDATA, DT, 3, 1)
      END IF
      END
