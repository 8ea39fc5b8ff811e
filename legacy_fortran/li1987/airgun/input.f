C     Asks for a file of (time, value) lines and reads up to LA values.
C     The times are not used.
C     Provenance: printed.
      SUBROUTINE INPUT(A, LA, IUN, IUN1)
      IMPLICIT NONE
      INTEGER LA, IUN, IUN1, I, IOS
      REAL A(LA), TT
      CHARACTER*12 INFILE
      CALL ZERO(A, LA)
      WRITE (IUN, *) 'Enter the input filename:'
      READ (5, '(A)') INFILE
      OPEN (IUN1, FILE=INFILE, STATUS='OLD', IOSTAT=IOS)
      IF (IOS .NE. 0) STOP 'The input filename is wrong.'
      DO I = 1, LA
         READ (IUN1, *, END=10) TT, A(I)
      END DO
   10 CLOSE (IUN1)
      END
