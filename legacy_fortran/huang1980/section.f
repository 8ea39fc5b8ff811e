C     Plots the record section on unit IN. Its header holds a title, the
C     distance and time axes, nine switches and seven gain settings; the
C     project's page on this study lists them.
C     Provenance: repaired. Its READs are scanned as comments, and its
C     echoes are left out. THYSS's and MCGIL's copies differ in
C     lettering and margin, which here follow the number of traces.
C     THYSS's station number is illegible, and taken from its deck. A
C     trace shorter than it claims is padded with zeros.
      SUBROUTINE SECTION(IN)
      IMPLICIT NONE
      INTEGER IN, NX, NT, NSEIS, NDIST, NFRMT, NAMP, NEXP, NREV, NPOS
      INTEGER NSCALE, NFILL, NFLAG, NPTS, I, J, IOS
      REAL X1, X2, XINCH, T1, T2, TINCH, REDVEL, T0, FACTOR, AMP, FDIST
      REAL DELX, ALPHA, DIST, ST, DELTAT, SF, S(520), SX, SZ, DX, DT
      REAL X, Y, T, XD, XMAX, TIME, FACT, DOWN, SIDE, RIGHT
      CHARACTER*50 TITLE
      READ (IN, '(A50)') TITLE
      READ (IN, '(3F10.3,I5)') X1, X2, XINCH, NX, T1, T2, TINCH, NT
      READ (IN, '(9I5)') NSEIS, NDIST, NFRMT, NAMP, NEXP, NREV, NPOS,
     &   NSCALE, NFILL
      READ (IN, '(7F10.3)') REDVEL, T0, FACTOR, AMP, FDIST, DELX, ALPHA
      NFLAG = NFILL
      IF (NFILL .NE. 1 .AND. NFILL .NE. 2) NFILL = 0
      SX = (X2 - X1)/XINCH
      SZ = (T2 - T1)/TINCH
      DX = XINCH/REAL(NX)
      DT = TINCH/REAL(NT)
C
      IF (NSEIS .EQ. 1) THEN
         CALL SYMBOL(0.0, 0.5, 0.10, TITLE, 0.0, 50)
      ELSE
         CALL SYMBOL(1.0, 0.5, 0.15, TITLE, 0.0, 50)
      END IF
      CALL PLOT(1.0, 1.0, -3)
      DO I = 0, NX
         CALL TICK(REAL(I)*DX, 0.0, 0.0, 0.1)
      END DO
      DO I = 0, NT
         CALL TICK(XINCH, REAL(I)*DT, -0.1, 0.0)
      END DO
      DO I = 0, NX
         CALL TICK(XINCH - REAL(I)*DX, TINCH, 0.0, -0.1)
      END DO
      DO I = 0, NT
         CALL TICK(0.0, TINCH - REAL(I)*DT, 0.1, 0.0)
      END DO
      IF (NSEIS .EQ. 1) THEN
         CALL NUMBER(DX - 0.041, 8.2, 0.15, 7.0, 0.0, 'I1')
         CALL SYMBOL(0.29, 8.5, 0.15, 'STATION', 0.0, 7)
         RIGHT = XINCH
      ELSE
         DO I = 1, NSEIS
            X = DX*REAL(I) - 0.041
            IF (I .LE. 9) CALL NUMBER(X, 8.2, 0.15, REAL(I), 0.0, 'I1')
            IF (I .GT. 9) CALL NUMBER(X, 8.2, 0.15, REAL(I), 0.0, 'I2')
         END DO
         CALL SYMBOL(2.6, 8.5, 0.15, 'STATION', 0.0, 7)
         RIGHT = XINCH + 1.5
      END IF
      DO I = 0, NT
         CALL NUMBER(-0.5, DT*REAL(NT - I) - 0.075, 0.15, REAL(I)*0.1,
     &      0.0, 'F3.1')
      END DO
      CALL SYMBOL(-0.8, 3.5, 0.15, 'TIME(SECOND)', 90.0, 12)
      DOWN = 1.0
      IF (NREV .EQ. 1) THEN
         CALL PLOT(0.0, TINCH, -3)
         DOWN = -1.0
      END IF
      SIDE = 1.0
      IF (NPOS .EQ. 1) SIDE = -1.0
C
      DO I = 1, NSEIS
         IF (NFLAG .EQ. 3 .AND. I .GT. 5) NFILL = 1
         IF (NFLAG .EQ. 4 .AND. I .GT. 5) NFILL = 2
         READ (IN, '(I5,3F10.4,F20.10)') NPTS, DIST, ST, DELTAT, SF
         IF (NDIST .EQ. 1) DIST = FDIST + REAL(I - 1)*DELX
         CALL ZERO(NPTS, S)
         IF (NFRMT .EQ. 1) THEN
            READ (IN, '(16F5.3)') (S(J), J = 1, NPTS)
            DO J = 1, NPTS
               S(J) = (S(J) - 5.001)/4.99
            END DO
         ELSE
            READ (IN, '(8F10.3)', IOSTAT=IOS) (S(J), J = 1, NPTS)
         END IF
         XMAX = 0.0
         DO J = 1, NPTS
            S(J) = S(J)*SF
            XMAX = MAX(XMAX, ABS(S(J)))
            IF (NAMP .EQ. 1) S(J) = S(J)*DIST**ALPHA
         END DO
         IF (NAMP .NE. 0) XMAX = 1.0
         XD = (DIST - X1)/SX
         CALL PLOT(XD, 0.0, 3)
         T = ST
         IF (REDVEL .GE. 0.001) T = ST - DIST/REDVEL
         Y = (T - T1)/SZ
         IF (Y .GE. 0.0) CALL PLOT(XD, Y, 2)
         DO J = 1, NPTS
            TIME = T + REAL(J - 1)*DELTAT - T1
            FACT = 1.0
            IF (TIME .GE. T0 .AND. NEXP .NE. 0) THEN
               FACT = EXP(FACTOR*(TIME - T0))
            ELSE IF (TIME .GE. T0 .AND. NSCALE .NE. 0) THEN
               FACT = FACTOR*(TIME - T0) + 1.0
            END IF
            S(J) = S(J)*AMP/XMAX*SIDE*FACT
            X = XD + S(J)
            Y = TIME/SZ
            IF (X .LE. RIGHT .AND. X .GE. -2.0 .AND.
     &          Y .LE. TINCH .AND. Y .GE. 0.0) THEN
               CALL PLOT(X, Y*DOWN, 2)
               IF (NFILL .EQ. 1 .AND. SIDE*S(J) .GT. 0.0 .OR.
     &             NFILL .EQ. 2 .AND. SIDE*S(J) .LT. 0.0)
     &            CALL PLOT(X - S(J), Y*DOWN, 2)
               IF (NFILL .NE. 0) CALL PLOT(X, Y*DOWN, 2)
            END IF
         END DO
      END DO
      T = 0.0
      IF (NREV .EQ. 1) T = -TINCH
      CALL PLOT(XINCH + 1.0, T - 1.0, -3)
      END
