C     Appendix C: complex-trace attributes of the Berlage pulse and of a
C     train of eight. The listing only plots; we add the tables.
C     Provenance: repaired. The opening lines are scanned as comments.
C     So are both DATAIN calls, and each is run in turn.
      PROGRAM HUANG
      IMPLICIT NONE
      REAL PI, DT
      PARAMETER (PI = 3.14159265, DT = 0.05)
      REAL T(514), RAW(514), DSPEC(512), RE(512), XIM(514), AMP(514)
      REAL WRAP(514), PHZ(514), DD(512), DQ(512), W(514), FI(514)
      REAL POLA(514), TT(313), PZ(313)
      COMPLEX SPECT(512)
      INTEGER I, K
      CHARACTER*24 RESID
      CALL PLOTS
      DO K = 1, 2
         IF (K .EQ. 1) CALL DATAIN1(512, RAW, DT, T)
         IF (K .EQ. 2) CALL DATAIN2(512, RAW, DT, T)
         DO I = 1, 512
            DSPEC(I) = RAW(I)
         END DO
         CALL CMPTRC(512, DSPEC, SPECT, RE, XIM, AMP, WRAP)
         CALL DERIVA2(RE, 512, DT, DD)
         CALL DERIVA2(XIM, 512, DT, DQ)
         DO I = 1, 512
            W(I) = (RE(I)*DQ(I) - DD(I)*XIM(I))/(RE(I)**2 + XIM(I)**2)
            W(I) = W(I)/(2.0*PI)
            PHZ(I) = WRAP(I)
         END DO
         CALL DRUM(512, PHZ)
         DO I = 1, 311
            PZ(I) = PHZ(I+27)
            TT(I) = T(I+27)
         END DO
         CALL FLEAST(311, TT, PZ)
         CALL DERIVA2(PHZ, 512, DT, FI)
         DO I = 1, 512
            FI(I) = FI(I)/(2.0*PI)
         END DO
         CALL POLATY(DSPEC, AMP, 512, POLA)
C
         CALL PANEL(512, T, RAW, 2., -1.5, 1.5, 'SIGNAL FIGURE')
         CALL PANEL(512, T, XIM, 2., -1.5, 1.5, 'QUADRATURE SIGNAL')
         CALL PANEL(512, T, AMP, 2., -1.5, 1.5, 'ENVELOPE')
         CALL PANEL(512, T, WRAP, 2., -4., 4.,
     &      'INSTAN. PHASE BY ARCTAN')
         CALL PANEL(512, T, W, 2., -6., 6., 'FREQUENCY BY FORMULA')
         CALL PANEL(512, T, PHZ, 4., -4., 30., 'INSTAN. PHASE BY DRUM')
         CALL PANEL(311, TT, PZ, 2., -2., 2.,
     &      'LEAST SQUARE FITTING(FIRST ORDER)')
         CALL PANEL(512, T, FI, 2., -6., 6., 'FRE. BY DERIVA DRUM')
         CALL PANEL(512, T, POLA, 2., -1.5, 1.5, 'POLARITY')
C
         OPEN (3, FILE='huang_datain' // CHAR(ICHAR('0') + K) // '.csv')
         WRITE (3, '(3A)') 'i,t,signal,demeaned,real,quadrature,',
     &      'envelope,phase,cont_phase,resid_phase,freq_formula,',
     &      'freq_drum,polarity'
         DO I = 1, 512
            RESID = ' '
            IF (I .GE. 28 .AND. I .LE. 338)
     &         WRITE (RESID, '(1P,E24.15E3)') PZ(I-27)
            WRITE (3, 10) I, T(I), RAW(I), DSPEC(I), RE(I), XIM(I),
     &         AMP(I), WRAP(I), PHZ(I), RESID(1:LEN_TRIM(RESID)),
     &         W(I), FI(I), POLA(I)
         END DO
         CLOSE (3)
      END DO
      CALL PLOT(0.0, 0.0, 999)
   10 FORMAT (I3,1P,8(',',E24.15E3),',',A,3(',',E24.15E3))
      END
