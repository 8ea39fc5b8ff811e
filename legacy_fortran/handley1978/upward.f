C     Draws GAIN times X across the paper, climbing from BASE by SIZE
C     inches in NSTEP points.
C     Provenance: repaired. The routine is ours. Pen code 0 is read as
C     "stay down".
      SUBROUTINE UPWARD(N, X, GAIN, SIZE, NSTEP, BASE)
      IMPLICIT NONE
      INTEGER N, NSTEP, I
      REAL X(N), GAIN, SIZE, BASE
      CALL PLOT(GAIN*X(1), BASE, 3)
      DO I = 2, N
         CALL PLOT(GAIN*X(I), (I-1)*SIZE/NSTEP + BASE, 2)
      END DO
      END
