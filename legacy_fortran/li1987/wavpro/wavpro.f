C     Appendix C: (1) the minimum-phase equivalent by two Wiener
C     transforms, (2) spiking deconvolution, (3) phase compensation and
C     (4) a matched or bandpass filter. The prompts are the listing's.
C     Provenance: repaired. Live lines were marked as comments, and job
C     3 had an END DO and an END IF too many. The text of the closing
C     STOP is dropped.
      PROGRAM WAVPRO
      IMPLICIT NONE
C     Samples in a wavelet or operator, in a trace and in the transform;
C     lags on each side of a zero-phase filter; and the samples of a
C     gather that the design of a spiking filter skips.
      INTEGER NWAVE, NDATA, NFFT, NSIDE, NSKIP
      PARAMETER (NWAVE=83, NDATA=1500, NFFT=128, NSIDE=41, NSKIP=500)
      INTEGER MINPHS, SPIKE, COMPEN, FILTER
      PARAMETER (MINPHS=1, SPIKE=2, COMPEN=3, FILTER=4)
      REAL DT, WHITE
      PARAMETER (DT=0.001, WHITE=0.001)
      CHARACTER*(*) SAY
      PARAMETER (SAY='(1X,A)')
      INTEGER JOB, LENGTH, COUNT, SINK, SKIP, ITEM, K
      REAL TRACE(NDATA), WINDOW(NDATA), RAW(NDATA), SCALED(NDATA)
      REAL PULSE(NWAVE), INVERS(NWAVE), EQUIV(NWAVE), ALLPAS(2*NWAVE-1)
      REAL SYSTEM(NWAVE,NWAVE), LAGS(NWAVE), GAINS(NFFT), CORNER(4)
      REAL TAPS(-NSIDE:NSIDE), BAND(-NSIDE:NSIDE), MATCH
      COMPLEX BINS(NFFT)
      LOGICAL GATHER
      CHARACTER REPLY*1, NAME*12, LABEL*50
      WRITE (*, SAY) 'This program can do the following jobs:',
     &   '1. Double Wiener transform.',
     &   '2. Spiking deconvolution.',
     &   '3. Minimum phase conversion.',
     &   '4. Matched or bandpass filtering.',
     &   'Please enter your choice:'
      READ (*, *) JOB
      DO WHILE (JOB .LT. MINPHS .OR. JOB .GT. FILTER)
         WRITE (*, SAY) 'Your choice is wrong.',
     &      'Please enter your choice again:'
         READ (*, *) JOB
      END DO

C     The first two jobs take a trace or a wavelet.
      LENGTH = NDATA
      IF (JOB .EQ. MINPHS .OR. JOB .EQ. SPIKE) THEN
         IF (JOB .EQ. MINPHS) THEN
            WRITE (*, SAY) 'Is the input a seismic trace? (Y/N)'
         ELSE
            WRITE (*, SAY) 'SP deconvolution to seismic data? (Y/N)'
         END IF
         READ (*, '(A)') REPLY
         IF (INDEX('Yy', REPLY) .EQ. 0) LENGTH = NWAVE
      END IF

      SINK = 2
      IF (JOB .EQ. MINPHS) THEN
C        The inverse of the inverse has the same spectrum and least
C        delay.
         CALL INPUT(DT, TRACE, LENGTH, 6, 1)
         CALL WIENER(TRACE, LENGTH, NWAVE, WHITE, SYSTEM, LAGS, INVERS)
         CALL WIENER(INVERS, NWAVE, NWAVE, WHITE, SYSTEM, LAGS, RAW)
         CALL FACTOR(RAW, SCALED, NWAVE, 1.0)
         CALL OUTPUT(SCALED, NWAVE, DT, SINK)
         IF (LENGTH .EQ. NWAVE) THEN
            CALL NORMAL(SCALED, EQUIV, NWAVE)
            CALL FACTOR(TRACE, SCALED, NWAVE, 1.0)
            CALL OUTPUT(SCALED, NWAVE, DT, 1)
            CALL NORMAL(SCALED, PULSE, NWAVE)
            CALL SIMIL(PULSE, EQUIV, NWAVE, MATCH)
            WRITE (*, *) 'The correlation coefficient is', MATCH
         END IF
         STOP
      ELSE IF (JOB .EQ. COMPEN) THEN
C        What spiking leaves of the pulse is its excess phase.
         WRITE (*, SAY) 'The source wavelet will be read.'
         CALL INPUT(DT, PULSE, NWAVE, 6, 1)
         CALL WIENER(PULSE, NWAVE, NWAVE, WHITE, SYSTEM, LAGS, INVERS)
         CALL CONVO(PULSE, 0, NWAVE - 1, INVERS, 0, NWAVE - 1, ALLPAS,
     &      2*NWAVE - 2)
         WRITE (*, SAY) 'The seismic data will be read in.'
      ELSE IF (JOB .EQ. FILTER) THEN
         WRITE (*, SAY) 'Matched filtering? (Y/N)'
         READ (*, '(A)') REPLY
         IF (INDEX('Yy', REPLY) .EQ. 0) THEN
            WRITE (*, SAY) 'Enter the filter passband:'
            READ (*, *) CORNER
            CALL BPASS(TAPS, NSIDE, CORNER(1), CORNER(2), CORNER(3),
     &         CORNER(4), DT)
         ELSE
C           The pulse's amplitude spectrum with zero phase.
            WRITE (*, SAY) 'The source wavelet will be read.'
            CALL INPUT(DT, PULSE, NWAVE, 6, 1)
            CALL PREFFT(PULSE, NWAVE, BINS, NFFT)
            CALL FFT(BINS, NFFT, 1.0)
            CALL SPECTR(BINS, NFFT, GAINS, 1)
            CALL PREFFT(GAINS, NFFT, BINS, NFFT)
            CALL FFT(BINS, NFFT, -1.0)
            DO K = -NSIDE, NSIDE
               TAPS(K) = REAL(BINS(ABS(K) + 1))
            END DO
         END IF
C        The filter takes unit 2, so its output goes to unit 3.
         CALL FACTOR(TAPS, BAND, 2*NSIDE + 1, 1.0)
         CALL DEFILE(2)
         DO K = -NSIDE, NSIDE
            WRITE (2, *) DT*K, BAND(K)
         END DO
         SINK = 3
         WRITE (*, SAY) 'The seismic data will be read.'
      END IF

C     A lone trace is a file of (time, value) lines. In a gather each
C     trace is a list of values and then a line of text.
      COUNT = 1
      IF (LENGTH .EQ. NDATA) THEN
         WRITE (*, SAY) 'How many traces?'
         READ (*, *) COUNT
      END IF
      GATHER = COUNT .NE. 1
      SKIP = 0
      IF (GATHER) THEN
         WRITE (*, SAY) 'Enter filename of seismic data:'
         READ (*, '(A)') NAME
         OPEN (1, FILE=NAME, STATUS='OLD')
         CALL DEFILE(SINK)
         SKIP = NSKIP
      END IF
      DO ITEM = 1, COUNT
         IF (GATHER) THEN
            READ (1, *) TRACE
            READ (1, '(A)') LABEL
         ELSE
            CALL INPUT(DT, TRACE, LENGTH, 6, 1)
         END IF
         IF (JOB .EQ. SPIKE) THEN
C           A tenfold gain over the record, even for a wavelet.
            DO K = 1, LENGTH
               TRACE(K) = TRACE(K)*EXP((LOG(10.0)/REAL(LENGTH))*K)
            END DO
            CALL MOVE(-SKIP, TRACE, LENGTH, WINDOW, LENGTH)
            CALL WIENER(WINDOW, LENGTH, NWAVE, WHITE, SYSTEM, LAGS,
     &         INVERS)
            CALL CONVO(TRACE, 0, LENGTH - 1, INVERS, 0, NWAVE - 1, RAW,
     &         LENGTH - 1)
         ELSE IF (JOB .EQ. COMPEN) THEN
            CALL CORREL(TRACE, NDATA, ALLPAS, 2*NWAVE - 1, RAW, 0,
     &         NDATA - 1)
         ELSE
            CALL CONVO(TRACE, 0, NDATA - 1, BAND, -NSIDE, NSIDE, RAW,
     &         NDATA - 1)
         END IF
         CALL FACTOR(RAW, SCALED, LENGTH, 1.0)
         IF (GATHER) THEN
            WRITE (SINK, *) SCALED
            WRITE (SINK, '(A)') LABEL
         ELSE
            CALL OUTPUT(SCALED, LENGTH, DT, SINK)
         END IF
      END DO
      END
