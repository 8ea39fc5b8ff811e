C     Writes a time and a sample on each line of a file.
C     Provenance: repaired. The programs write list-directed, which
C     falls in the columns that they read only on a VAX.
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
