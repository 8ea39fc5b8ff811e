C     Appendix D: deconvolves one trace by any of four methods, applies
C     the d-filter, and scores the result against the desired output.
C     Provenance: repaired. The scan confuses I with 1 in four calls.
C     The formats of the output and the wording of the prompts are ours,
C     and the banners are left out.
      PROGRAM HODCON
      IMPLICIT NONE
      REAL SEIS(1200), DREF(1200), KLAUD(600), DFIL(600), Y(1200)
      REAL W1(1200), W2(600), W3(600), WAPCO(600), DELT, PNOIS1, PNOIS2
      INTEGER IZERO, LENGK, LENGD, LENG, ITYPE, ISTART, LWIN, NOP, IPRED
      CHARACTER*12 INPUT, WANTED, SOURCE, PULSE, OUTPUT
      CHARACTER*1 ANS
    1 CALL SAY('Input file')
      READ (*, '(A12)') INPUT
      CALL SAY('Desired output file')
      READ (*, '(A12)') WANTED
      CALL SAY('Source file')
      READ (*, '(A12)') SOURCE
      CALL SAY('Type of wavelet (0 for zero phase)')
      READ (*, *) IZERO
      CALL SAY('Samples in the source')
      READ (*, *) LENGK
      CALL SAY('D-filter file')
      READ (*, '(A12)') PULSE
      CALL SAY('Samples in the d-filter')
      READ (*, *) LENGD
      CALL SAY('Samples in the trace')
      READ (*, *) LENG
      CALL SAY('Sample interval in seconds')
      READ (*, *) DELT
      CALL RDFIL(INPUT, SEIS, LENG, 2, 1)
      CALL RDFIL(WANTED, DREF, LENG, 2, 1)
      CALL RDFIL(SOURCE, KLAUD, LENGK, 2, 1)
      CALL RDFIL(PULSE, DFIL, LENGD, 2, 1)
    2 CALL SAY(
     &'Method (0 none, 1 predictive, 4 Ristow-Jurczyk, 6 Sengbush-Hato)'
     &   )
      READ (*, *) ITYPE
      IF (ITYPE .NE. 0 .AND. ITYPE .NE. 1 .AND. ITYPE .NE. 4 .AND.
     &   ITYPE .NE. 6) THEN
         CALL ASK('No such method. Choose again', ANS)
         IF (ANS .EQ. 'Y') GO TO 2
         STOP
      END IF
      IF (ITYPE .EQ. 4 .AND. IZERO .NE. 0) THEN
         CALL SAY('That method needs a zero-phase source')
         GO TO 2
      END IF
      CALL SAY('Output file')
      READ (*, '(A12)') OUTPUT
      IF (ITYPE .EQ. 0) THEN
         CALL MOVE85(SEIS, Y, LENG)
      ELSE IF (ITYPE .EQ. 1) THEN
         CALL GATE(ISTART, LWIN, NOP)
         CALL SAY('Prediction distance in samples (1 for spiking)')
         READ (*, *) IPRED
         CALL SAY('White noise in the deconvolution (%)')
         READ (*, *) PNOIS1
         CALL PDCON86(SEIS, Y, LENG, ISTART, LWIN, NOP, IPRED,
     &      PNOIS1/100.0)
      ELSE IF (ITYPE .EQ. 4) THEN
         CALL SAY('White noise in the deconvolution (%)')
         READ (*, *) PNOIS1
         CALL SAY('White noise in the compensator (%)')
         READ (*, *) PNOIS2
         CALL GATE(ISTART, LWIN, NOP)
         CALL PDCON86(SEIS, W1, LENG, ISTART, LWIN, NOP, 1,
     &      PNOIS1/100.0)
         CALL WTRAN86(KLAUD, W2, LENGK, 1, PNOIS2/100.0)
         CALL WTRAN86(W2, W3, LENGK, 1, PNOIS2/100.0)
         CALL CONV85(W1, LENG, W3, LENGK, Y, LENG)
C        As printed, this file is written before the d-filter.
         CALL NORM85(Y, LENG, 1, LENG, 1)
         CALL WRFIL(OUTPUT, Y, LENG, DELT)
      ELSE
         CALL GATE(ISTART, LWIN, NOP)
         CALL SAY('White noise in the compensator (%)')
         READ (*, *) PNOIS2
         CALL PDCON86(SEIS, Y, LENG, ISTART, LWIN, NOP, 1, 0.0)
         CALL WTRAN86(KLAUD, W2, LENGK, 1, PNOIS2/100.0)
         CALL CONV85(KLAUD, LENGK, W2, LENGK, WAPCO, LENGK)
         IF (IZERO .EQ. 0) CALL SLIDE(Y, LENG, WAPCO, LENGK, LENGK/2)
         IF (IZERO .NE. 0) CALL SLIDE(Y, LENG, WAPCO, LENGK, 0)
      END IF
      CALL SLIDE(Y, LENG, DFIL, LENGD, LENGD/2)
      IF (ITYPE .NE. 4) CALL WRFIL(OUTPUT, Y, LENG, DELT)
      CALL SCORE(Y, DREF, LENG)
      CALL ASK('Another method', ANS)
      IF (ANS .EQ. 'Y') GO TO 2
      CALL ASK('Another trace', ANS)
      IF (ANS .EQ. 'Y') GO TO 1
      CALL SAY('HODCON complete')
      END
