C     Appendix D: inverse attenuation filtering of one trace, with the
C     filter of each sample's time or that of one reference time.
C     Provenance: repaired. The output's format and the wording of every
C     prompt are ours, and the opening banner is left out.
      PROGRAM HOAFIL
      IMPLICIT NONE
      REAL X(1250), Y(1250), AFILT(513), IFILT(513)
      REAL DELT, ALFA, VEL, TAU
      INTEGER LENG, LENGA
      CHARACTER*12 INPUT, OUTPUT
      CALL SAY('Input file')
      READ (*, '(A12)') INPUT
      CALL SAY('Output file')
      READ (*, '(A12)') OUTPUT
      CALL SAY('Samples in the trace')
      READ (*, *) LENG
      CALL SAY('Sample interval in seconds')
      READ (*, *) DELT
      CALL LOSSES(LENGA, ALFA, VEL, TAU)
      CALL RDFIL(INPUT, X, LENG, 2, 1)
      IF (TAU .EQ. 0.0) THEN
         CALL INVATT(X, Y, LENG, DELT, LENGA, VEL, ALFA)
      ELSE
C        As printed, this branch does not call MNORM86.
         CALL ATTEN86(AFILT, DELT, LENGA, TAU, VEL, ALFA, 1)
         CALL WTRAN86(AFILT, IFILT, LENGA, 1, 0.0)
         CALL CONV85(X, LENG, IFILT, LENGA, Y, LENG)
      END IF
      CALL NORM85(Y, LENG, 1, LENG, 1)
      CALL WRFIL(OUTPUT, Y, LENG, DELT)
      CALL SAY('HOAFIL complete')
      END
