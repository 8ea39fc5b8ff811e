C     Scales X to a peak of one for plotting.
C     Provenance: repaired. The routine is ours. The listings' search
C     reads one point past an odd count, and they divide a flat array by
C     zero.
      SUBROUTINE NORMAL(N, X)
      IMPLICIT NONE
      INTEGER N, I
      REAL X(N), PEAK
Cf2py intent(hide) n
Cf2py intent(in,out,copy) x
      PEAK = 0.0
      DO I = 1, N
         PEAK = MAX(PEAK, ABS(X(I)))
      END DO
      IF (PEAK .EQ. 0.0) RETURN
      DO I = 1, N
         X(I) = X(I)/PEAK
      END DO
      END
