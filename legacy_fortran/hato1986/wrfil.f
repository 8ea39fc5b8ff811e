C     Writes a time and a sample on each line of a file.
C     Provenance: repaired. The routine is ours. The programs write
C     list-directed but read fixed columns, which works only with their
C     compiler's spacing.
      SUBROUTINE WRFIL(NAME, X, N, DELT)
      IMPLICIT NONE
      CHARACTER*(*) NAME
      INTEGER N, I
      REAL X(N), DELT
      OPEN (11, FILE=NAME)
      DO I = 1, N
         WRITE (11, '(1X,2F15.7)') (I - 1)*DELT, X(I)
      END DO
      CLOSE (11)
      END
