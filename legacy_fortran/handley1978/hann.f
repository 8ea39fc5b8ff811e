C     The window that the thesis calls Hanning: half a cosine, from
C     the point START (counted from 0) to the last of N.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE HANN(N, X, START, PI)
      IMPLICIT NONE
      INTEGER N, I
      REAL X(N), START, PI, FIRST, CENTRE, STEP
Cf2py intent(hide) n
Cf2py intent(in,out,copy) x
      FIRST = START + 1
      CENTRE = (FIRST + N)/2
      STEP = PI/(N - FIRST)
      DO I = INT(FIRST), N
         X(I) = X(I)*COS((I - CENTRE)*STEP)
      END DO
      END
