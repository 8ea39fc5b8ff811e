C     Appendix D: builds a synthetic trace r*k*i*a + noise, and the
C     desired output r*d, in nine optional steps. The steps pass their
C     results through files.
C     Provenance: repaired. The scan lacks labels 731 and 901 and the
C     OPEN of KREF.FIL for attenuation, and puts two labels a line late.
C     The output's format and the wording of the prompts are ours, and
C     the banners are left out.
      PROGRAM HOPREP
      IMPLICIT NONE
      REAL DFILT(125), KLAUD(250), PULSE(250), AFILT(512)
      REAL X(600), Y(600), DELT, DELTD, F1, F2, F3, F4, AVE
      REAL ALFA, VEL, TAU, NLEVEL
      INTEGER LENG, LENGK, LENGD, LENGI, LENGA, IFORM, ISTART, IHAM
      INTEGER ITYPE, I
      CHARACTER*12 NAME
      CHARACTER*1 ANS
      CALL ASK('Prepare the source wavelet k', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Source file')
         READ (*, '(A12)') NAME
         CALL SAY('Column of the samples (1 or 2)')
         READ (*, *) IFORM
         CALL SAY('Samples in the source')
         READ (*, *) LENGK
         CALL SAY('Sample interval in seconds')
         READ (*, *) DELT
         CALL RDFIL(NAME, KLAUD, LENGK, IFORM, 1)
         CALL NORM85(KLAUD, LENGK, 1, LENGK, 1)
         CALL WRFIL('SOURCE.FIL', KLAUD, LENGK, DELT)
      END IF
      CALL ASK('Prepare the reflectivity r', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Reflectivity file')
         READ (*, '(A12)') NAME
         CALL SAY('First sample, samples, interval, column')
         READ (*, *) ISTART, LENG, DELT, IFORM
         CALL RDFIL(NAME, X, LENG, IFORM, ISTART)
         AVE = 0.0
         DO I = 1, LENG
            AVE = AVE + X(I)
         END DO
         AVE = AVE/REAL(LENG)
         DO I = 1, LENG
            X(I) = X(I) - AVE
         END DO
         CALL NORM85(X, LENG, 1, LENG, 1)
         CALL WRFIL('RREF.FIL', X, LENG, DELT)
      END IF
      CALL ASK('Design the d-filter', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Points, interval, F1, F2, F3, F4, taper')
         READ (*, *) LENGD, DELT, F1, F2, F3, F4, IHAM
         CALL FILT86(DFILT, LENGD, DELT, F1, F2, F3, F4, IHAM, 1)
         CALL NORM85(DFILT, LENGD, 1, LENGD, 1)
         CALL WRFIL('DFILT.FIL', DFILT, LENGD, DELT)
      END IF
      CALL ASK('Make the desired output r*d', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Samples and interval of the trace')
         READ (*, *) LENG, DELT
         CALL SAY('Samples and interval of the d-filter')
         READ (*, *) LENGD, DELTD
         CALL RDFIL('RREF.FIL', X, LENG, 2, 1)
         CALL RDFIL('DFILT.FIL', DFILT, LENGD, 2, 1)
         CALL SLIDE(X, LENG, DFILT, LENGD, LENGD/2)
         CALL WRFIL('DREF.FIL', X, LENG, DELT)
      END IF
      CALL ASK('Make the noise n', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Samples and interval of the trace')
         READ (*, *) LENG, DELT
         CALL RAND85(X, LENG, 0.0, 1.0)
         CALL NORM85(X, LENG, 1, LENG, 1)
         CALL WRFIL('NREF.FIL', X, LENG, DELT)
      END IF
      CALL ASK('Make the trace r*k', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Samples and interval of the trace')
         READ (*, *) LENG, DELT
         CALL SAY('Samples in the source')
         READ (*, *) LENGK
         CALL SAY('Type of wavelet (0 for zero phase)')
         READ (*, *) ITYPE
         CALL RDFIL('RREF.FIL', X, LENG, 2, 1)
         CALL RDFIL('SOURCE.FIL', KLAUD, LENGK, 2, 1)
         CALL PUTWAV(X, LENG, KLAUD, LENGK, ITYPE)
         CALL WRFIL('KREF.FIL', X, LENG, DELT)
      END IF
      CALL ASK('Apply a further filter i', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Samples and interval of the trace')
         READ (*, *) LENG, DELT
         CALL SAY('Filter file')
         READ (*, '(A12)') NAME
         CALL SAY('Column of the samples (1 or 2)')
         READ (*, *) IFORM
         CALL SAY('Type of wavelet (0 for zero phase)')
         READ (*, *) ITYPE
         CALL SAY('Samples in the filter')
         READ (*, *) LENGI
         CALL RDFIL('KREF.FIL', X, LENG, 2, 1)
         CALL RDFIL(NAME, PULSE, LENGI, IFORM, 1)
         CALL PUTWAV(X, LENG, PULSE, LENGI, ITYPE)
         CALL WRFIL('IREF.FIL', X, LENG, DELT)
         CALL WRFIL('PULSE.FIL', PULSE, LENGI, DELT)
      END IF
      CALL ASK('Attenuate the trace', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Trace to attenuate (1 for r*k, 2 for r*k*i)')
         READ (*, *) ITYPE
         CALL SAY('Samples and interval of the trace')
         READ (*, *) LENG, DELT
         CALL LOSSES(LENGA, ALFA, VEL, TAU)
         IF (ITYPE .EQ. 1) CALL RDFIL('KREF.FIL', X, LENG, 2, 1)
         IF (ITYPE .EQ. 2) CALL RDFIL('IREF.FIL', X, LENG, 2, 1)
         IF (TAU .EQ. 0.0) THEN
            DO I = 1, LENG
               TAU = (I - 1)*DELT
               CALL ATTEN86(AFILT, DELT, LENGA, TAU, VEL, ALFA, 1)
               CALL PCONV86(X, LENG, I, AFILT, LENGA, Y(I))
            END DO
         ELSE
            CALL ATTEN86(AFILT, DELT, LENGA, TAU, VEL, ALFA, 1)
            CALL CONV85(X, LENG, AFILT, LENGA, Y, LENG)
         END IF
         CALL NORM85(Y, LENG, 1, LENG, 1)
         CALL WRFIL('KAREF.FIL', Y, LENG, DELT)
      END IF
      CALL ASK('Add the noise', ANS)
      IF (ANS .NE. 'N') THEN
         CALL SAY('Samples, interval, noise level')
         READ (*, *) LENG, DELT, NLEVEL
         CALL RDFIL('KAREF.FIL', X, LENG, 2, 1)
         CALL RDFIL('NREF.FIL', Y, LENG, 2, 1)
         DO I = 1, LENG
            X(I) = X(I) + NLEVEL*Y(I)
         END DO
         CALL NORM85(X, LENG, 1, LENG, 1)
         CALL WRFIL('SEIS.FIL', X, LENG, DELT)
      END IF
      CALL SAY('HOPREP complete')
      END
