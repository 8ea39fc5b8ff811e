C     Writes (time, value) lines on unit IUN.
C     Provenance: printed. We add the call of DEFILE.
      SUBROUTINE OUTPUT(X, LX, T, IUN)
      IMPLICIT NONE
      INTEGER LX, IUN, I
      REAL X(LX), T
      CALL DEFILE(IUN)
      DO I = 1, LX
         WRITE (IUN, *) T*(I-1), X(I)
      END DO
      CLOSE (IUN)
      END
