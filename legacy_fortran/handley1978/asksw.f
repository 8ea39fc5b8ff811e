C     Section 1 of VIB10 and NOFL10: the questions up to the coupling
C     time. The terminal, unit 4, is standard input and output.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE ASKSW(LOW, HI, TIME, SPS, T, CT)
      IMPLICIT NONE
      REAL LOW, HI, TIME, SPS, T(10), CT
      CHARACTER*7 NTH(10)
      INTEGER K
      DATA NTH /'FIRST', 'SECOND', 'THIRD', 'FOURTH', 'FIFTH', 'SIXTH',
     &   'SEVENTH', 'EIGHTH', 'NINTH', 'TENTH'/
      CALL ASK('INITIAL FREQUENCY', LOW)
      CALL ASK('FINAL FREQUENCY', HI)
      CALL ASK('TIME', TIME)
      CALL ASK('SAMPLES PER SECOND', SPS)
      DO K = 1, 10
         CALL ASK(TRIM(NTH(K)) // ' REFLECTION TIME', T(K))
      END DO
      CALL ASK('COUPLING TIME', CT)
      END
