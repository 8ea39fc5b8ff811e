C     Draws on to (X, Y), then out by (DX, DY) and back. SECTION repeats
C     these lines for each side of its frame.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE TICK(X, Y, DX, DY)
      IMPLICIT NONE
      REAL X, Y, DX, DY
      CALL PLOT(X, Y, 2)
      CALL PLOT(X + DX, Y + DY, 2)
      CALL PLOT(X, Y, 2)
      END
