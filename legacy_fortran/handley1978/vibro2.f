C     White's Vibrolokator II on the files of VIB10. The record is
C     FOR16.DAT minus FOR17.DAT.
C     Provenance: repaired. See TWOWAY.
      PROGRAM VIBRO2
      IMPLICIT NONE
      REAL HI, START, PI, ALPHA, FILTCO
      INTEGER NEND, M
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      READ (7, *) FILTCO
      CALL TWOWAY(HI, NEND, M, START, PI, ALPHA, FILTCO)
      END
