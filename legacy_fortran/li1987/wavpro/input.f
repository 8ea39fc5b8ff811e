C     Asks for a file of (time, value) lines and reads up to N values.
C     Neither the times nor T are used.
C     Provenance: repaired. The listing reads the name from unit IUN,
C     the terminal; here it comes from standard input.
      SUBROUTINE INPUT(T, B, N, IUN, IUN1)
      IMPLICIT NONE
      INTEGER N, IUN, IUN1, I, IOS
      REAL T, B(N), TIME
      CHARACTER*12 INFILE
      CALL ZERO(B, N)
      WRITE (IUN, *) 'Enter the input filename :'
      READ (5, '(A)') INFILE
      OPEN (IUN1, FILE=INFILE, STATUS='OLD', IOSTAT=IOS)
      IF (IOS .NE. 0) STOP 'The input file is not on the disk.'
      DO I = 1, N
         READ (IUN1, *, END=10) TIME, B(I)
      END DO
   10 CLOSE (IUN1)
      END
