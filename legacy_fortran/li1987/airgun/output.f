C     Writes (time, value) lines on unit IUN. Unless IFLAG is 1, each
C     value stands between two zeros, so that it plots as a stick.
C     Provenance: printed. We add the call of DEFILE.
      SUBROUTINE OUTPUT(A, LA, TSR, IUN, IFLAG)
      IMPLICIT NONE
      INTEGER LA, IUN, IFLAG, I
      REAL A(LA), TSR, TIME
      LOGICAL STICK
      CALL DEFILE(IUN)
      DO I = 1, LA
         TIME = TSR*(I-1)
         STICK = IFLAG .NE. 1 .AND. A(I) .NE. 0.0
         IF (STICK) WRITE (IUN, *) TIME, 0.0
         WRITE (IUN, *) TIME, A(I)
         IF (STICK) WRITE (IUN, *) TIME, 0.0
      END DO
      CLOSE (IUN)
      END
