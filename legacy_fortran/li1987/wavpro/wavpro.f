C     Appendix C: (1) the minimum-phase equivalent by two Wiener
C     transforms, (2) spiking deconvolution, (3) phase compensation and
C     (4) a matched or bandpass filter. Jobs 2 to 4 share one trace
C     loop here, where the listing has one each.
C     Provenance: repaired. Live lines were marked as comments, and job
C     3 had an END DO and an END IF too many. The text of the closing
C     STOP is dropped.
      PROGRAM WAVPRO
      IMPLICIT NONE
      INTEGER N, NN, LCX, LS, N1, N2
      REAL T, WN
      PARAMETER (N=83, NN=1500, LCX=128, LS=41, N1=500, N2=0,
     &           T=0.001, WN=0.001)
      INTEGER IANS, NP, NTRACE, IOUT, I, J, NO
      REAL A(N,N), B(NN), BB(NN), BBB(NN), C(N), D(N), G(2*N), S(N)
      REAL SS(LCX), SSS(-LS:LS), COEF, BELTA, F1, F2, F3, F4
      COMPLEX CX(LCX)
      CHARACTER ANS*1, INFILE*12, TITLE*50
      WRITE (6, *) 'This program can do the following jobs:'
      WRITE (6, *) '1. Double Wiener transform.'
      WRITE (6, *) '2. Spiking deconvolution.'
      WRITE (6, *) '3. Minimum phase conversion.'
      WRITE (6, *) '4. Matched or bandpass filtering.'
      WRITE (6, *) 'Please enter your choice:'
   10 READ (5, *) IANS
      IF (IANS .LT. 1 .OR. IANS .GT. 4) THEN
         WRITE (6, *) 'Your choice is wrong.'
         WRITE (6, *) 'Please enter your choice again:'
         GO TO 10
      END IF
      NP = NN
      IOUT = 2

      IF (IANS .EQ. 1) THEN
         WRITE (6, *) 'Is the input a seismic trace? (Y/N)'
         READ (5, '(A)') ANS
         IF (ANS .NE. 'Y' .AND. ANS .NE. 'y') NP = N
         CALL INPUT(T, B, NP, 6, 1)
         CALL WIENER(B, NP, N, WN, A, C, S)
         CALL WIENER(S, N, N, WN, A, C, D)
         CALL FACTOR(D, D, N, 1.0)
         CALL OUTPUT(D, N, T, 2)
         IF (NP .EQ. N) THEN
            CALL FACTOR(B, BB, N, 1.0)
            CALL OUTPUT(BB, N, T, 1)
            CALL NORMAL(BB, B, N)
            CALL NORMAL(D, S, N)
            CALL SIMIL(B, S, N, COEF)
            WRITE (6, *) 'The correlation coefficient is', COEF
         END IF
         STOP
      ELSE IF (IANS .EQ. 2) THEN
         WRITE (6, *) 'SP deconvolution to seismic data? (Y/N)'
         READ (5, '(A)') ANS
         IF (ANS .NE. 'Y' .AND. ANS .NE. 'y') NP = N
      ELSE IF (IANS .EQ. 3) THEN
         WRITE (6, *) 'The source wavelet will be read.'
         CALL INPUT(T, S, N, 6, 1)
         CALL WIENER(S, N, N, WN, A, C, D)
         CALL CONVO(S, 0, N - 1, D, 0, N - 1, G, 2*N - 2)
         WRITE (6, *) 'The seismic data will be read in.'
      ELSE
         WRITE (6, *) 'Matched filtering? (Y/N)'
         READ (5, '(A)') ANS
         IF (ANS .EQ. 'Y' .OR. ANS .EQ. 'y') THEN
            WRITE (6, *) 'The source wavelet will be read.'
            CALL INPUT(T, S, N, 6, 1)
            CALL PREFFT(S, N, CX, LCX)
            CALL FFT(CX, LCX, 1.0)
            CALL SPECTR(CX, LCX, SS, 1)
            CALL PREFFT(SS, LCX, CX, LCX)
            CALL FFT(CX, LCX, -1.0)
            DO I = -LS, LS
               SSS(I) = REAL(CX(ABS(I) + 1))
            END DO
         ELSE
            WRITE (6, *) 'Enter the filter passband:'
            READ (5, *) F1, F2, F3, F4
            CALL BPASS(SSS, LS, F1, F2, F3, F4, T)
         END IF
         CALL FACTOR(SSS, SSS, 2*LS + 1, 1.0)
         CALL DEFILE(2)
         DO I = -LS, LS
            WRITE (2, *) T*I, SSS(I)
         END DO
         WRITE (6, *) 'The seismic data will be read.'
         IOUT = 3
      END IF

      NTRACE = 1
      IF (NP .EQ. NN) THEN
         WRITE (6, *) 'How many traces?'
         READ (5, *) NTRACE
      END IF
      IF (NTRACE .NE. 1) THEN
         WRITE (6, *) 'Enter filename of seismic data:'
         READ (5, '(A)') INFILE
         OPEN (1, FILE=INFILE, STATUS='OLD')
         CALL DEFILE(IOUT)
      END IF
      DO I = 1, NTRACE
         IF (NTRACE .NE. 1) THEN
            READ (1, *) (B(J), J = 1, NP)
            READ (1, '(A)') TITLE
            NO = N1 + N2*(I-1)
         ELSE
            CALL INPUT(T, B, NP, 6, 1)
            NO = 0
         END IF
         IF (IANS .EQ. 2) THEN
C           A tenfold gain over the record, even for a wavelet.
            BELTA = LOG(10.0)/REAL(NP)
            DO J = 1, NP
               B(J) = B(J)*EXP(BELTA*J)
            END DO
            CALL MOVE(-NO, B, NP, BBB, NP)
            CALL WIENER(BBB, NP, N, WN, A, C, D)
            CALL CONVO(B, 0, NP - 1, D, 0, N - 1, BB, NP - 1)
         ELSE IF (IANS .EQ. 3) THEN
            CALL CORREL(B, NN, G, 2*N - 1, BB, 0, NN - 1)
         ELSE
            CALL CONVO(B, 0, NN - 1, SSS, -LS, LS, BB, NN - 1)
         END IF
         CALL FACTOR(BB, BB, NP, 1.0)
         IF (NTRACE .NE. 1) THEN
            WRITE (IOUT, *) (BB(J), J = 1, NP)
            WRITE (IOUT, '(A)') TITLE
         ELSE
            CALL OUTPUT(BB, NP, T, IOUT)
         END IF
      END DO
      END
