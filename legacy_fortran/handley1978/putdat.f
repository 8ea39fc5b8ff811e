C     Writes N values to the file that the DEC-10 gives unit IUNIT.
C     Provenance: repaired. The routine and its OPEN are ours; the
C     format is legible.
      SUBROUTINE PUTDAT(IUNIT, N, X)
      IMPLICIT NONE
      INTEGER IUNIT, N
      REAL X(N)
      CHARACTER*9 NAME
      WRITE (NAME, '(A,I2.2,A)') 'FOR', IUNIT, '.DAT'
      OPEN (IUNIT, FILE=NAME)
      WRITE (IUNIT, '(10F13.7)') X
      CLOSE (IUNIT)
      END
