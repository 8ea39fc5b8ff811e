C     Writes the six constants that both generators leave in FOR07.DAT.
C     The file stays open for VIB10's seventh.
C     Provenance: repaired. The G format has no width: all digits go.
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
