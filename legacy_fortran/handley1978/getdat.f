C     Reads N values from the file that the DEC-10 gives unit IUNIT.
C     Provenance: repaired. The routine and its OPEN are ours; the
C     format is legible.
      SUBROUTINE GETDAT(IUNIT, N, X)
      IMPLICIT NONE
      INTEGER IUNIT, N
      REAL X(N)
      CHARACTER*9 NAME
      WRITE (NAME, '(A,I2.2,A)') 'FOR', IUNIT, '.DAT'
      OPEN (IUNIT, FILE=NAME, STATUS='OLD')
      READ (IUNIT, '(10F13.7)') X
      CLOSE (IUNIT)
      END
