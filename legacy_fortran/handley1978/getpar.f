C     Reads six constants from FOR07.DAT, which stays open for VIBRO2's
C     seventh. M is raised by one, which halves the record's interval.
C     Provenance: repaired. The routine is ours. The listings' G format
C     has no width, so the READ is list-directed.
      SUBROUTINE GETPAR(HI, NEND, M, START, PI, ALPHA)
      IMPLICIT NONE
      REAL HI, START, PI, ALPHA
      INTEGER NEND, M
      OPEN (7, FILE='FOR07.DAT', STATUS='OLD')
      READ (7, *) HI, NEND, M, START, PI, ALPHA
      M = M + 1
      END
