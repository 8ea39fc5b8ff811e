C     Transforms the bench model's readings (DATA.DAT), lists the
C     result (FOR02.DAT) and plots its first half. As in the listing,
C     it reads one pair more than the band holds. A first line that
C     begins with # is a label, and is repeated with the results.
C     Provenance: repaired. Damaged names; the label is ours; rounding
C     noise, below 1E-9 of the peak, is listed as zero.
      PROGRAM ANALOG
      IMPLICIT NONE
      COMPLEX VALUES(513), CDATA(1024)
      REAL RE(1024), AI(1024), STEP, FIRST, FINAL, POWER, DELT, PEAK
      INTEGER IFRE, L, M, I
      CHARACTER*80 LABEL
      CALL ASK('FREQUENCY INCREMENT', STEP)
      CALL ASK('INITIAL FREQUENCY', FIRST)
      CALL ASK('FINAL FREQUENCY', FINAL)
      CALL ASK('POWER OF 2', POWER)
      IFRE = NINT(STEP)
      M = 2**NINT(POWER)
      L = NINT(FINAL - FIRST)/IFRE + 1
      OPEN (1, FILE='DATA.DAT', STATUS='OLD')
      READ (1, '(A)') LABEL
      IF (LABEL(1:1) .NE. '#') THEN
         LABEL = ' '
         REWIND 1
      END IF
      READ (1, *) (RE(I), AI(I), I = 1, L + 1)
      DO I = 1, L + 1
         VALUES(I) = CMPLX(RE(I), AI(I))
      END DO
      CALL STEPFT(L+1, VALUES, NINT(FIRST)/IFRE, NINT(POWER), M, CDATA)
C
      PEAK = 0.0
      DO I = 1, M
         PEAK = MAX(PEAK, ABS(CDATA(I)))
      END DO
      DO I = 1, M
         RE(I) = REAL(CDATA(I))
         AI(I) = AIMAG(CDATA(I))
         IF (ABS(RE(I)) .LE. 1E-9*PEAK) RE(I) = 0.0
         IF (ABS(AI(I)) .LE. 1E-9*PEAK) AI(I) = 0.0
      END DO
      OPEN (2, FILE='FOR02.DAT')
      WRITE (2, '(7X,A,14X,A,10X,A,18X,A,15X,A/A)') 'TIME', 'REAL',
     &   'IMAGINARY', 'REAL', 'IMAGINARY', TRIM(LABEL)
      DELT = 1/(M*STEP)
      DO I = 1, M, 2
         WRITE (2, '(5X,F10.5,2(2E20.5,10X))') (I-1)*DELT, RE(I), AI(I),
     &      RE(I+1), AI(I+1)
      END DO
C
      CALL NORMAL(M, RE)
      CALL PLOTS
      CALL PLOT(7.0, 1.0, 3)
      CALL PLOT(0.0, 1.0, 2)
      CALL SYMBOL(0.0, 0.7, 0.1, LABEL, 0.0, 80)
      CALL PLOT(3.0, 1.0, -3)
      CALL UPWARD(M/2+1, RE, 1.0, 9.0, M/2+1, 0.0)
      CALL PLOT(0.0, 0.0, 999)
      END
