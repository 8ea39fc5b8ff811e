C     Writes the six constants that both generators leave in FOR07.DAT.
C     The file stays open for VIB10's seventh.
C     Provenance: repaired. The routine is ours. The listings' G format
C     has no width, so every digit is written.
      SUBROUTINE PUTPAR(HI, NEND, M, START, PI, ALPHA)
      IMPLICIT NONE
      REAL HI, START, PI, ALPHA
      INTEGER NEND, M
      OPEN (7, FILE='FOR07.DAT')
      WRITE (7, *) HI
      WRITE (7, *) NEND
      WRITE (7, *) M
      WRITE (7, *) START
      WRITE (7, *) PI
      WRITE (7, *) ALPHA
      END
