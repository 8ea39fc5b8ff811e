C     One framed graph of N points, HEIGHT inches high. Its vertical
C     axis starts at FIRST and gains DELTA an inch. HUANG repeats these
C     lines for each curve.
C     Provenance: repaired. The routine is ours. The residual phase's
C     time axis read its scale from beyond the array. The calls of
C     SCALE, whose results are overwritten, are left out.
      SUBROUTINE PANEL(N, T, V, HEIGHT, FIRST, DELTA, TITLE)
      IMPLICIT NONE
      INTEGER N
      REAL T(N+2), V(N+2), HEIGHT, FIRST, DELTA
      CHARACTER*(*) TITLE
      T(N+1) = -5.0
      T(N+2) = 5.0
      V(N+1) = FIRST
      V(N+2) = DELTA
      CALL AXIS(0.0, 0.0, 'TIME AXIS', -9, 6.0, 0.0, T(N+1), T(N+2))
      CALL AXIS(0.0, 0.0, 'Y AXIS', 6, HEIGHT, 90.0, FIRST, DELTA)
      CALL SYMBOL(0.0, HEIGHT + 0.3, 0.2, TITLE, 0.0, LEN(TITLE))
      CALL PLOT(0.0, HEIGHT, 3)
      CALL PLOT(6.0, HEIGHT, 2)
      CALL PLOT(6.0, 0.0, 2)
      CALL LINE(T, V, N)
      CALL PLOT(7.5, 0.0, -3)
      END
