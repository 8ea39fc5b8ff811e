C     VIBRO2 for the files of NOFL10, with no filter to undo.
C     Provenance: repaired. See LOADUD and TWOWAY.
      PROGRAM NOFILT
      IMPLICIT NONE
      REAL HI, START, PI, ALPHA
      INTEGER NEND, M
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      CALL TWOWAY(HI, NEND, M, START, PI, ALPHA, 0.0)
      END
