C     Path length DIS and onset of the sea-floor reflection, eq. 5.
C     Provenance: printed.
      SUBROUTINE BOTREF(DB, DS, DR, X0, V, T, ID, DIS, T0)
      IMPLICIT NONE
      INTEGER ID
      REAL DB, DS, DR, X0, V, T, DIS, T0
Cf2py intent(out) id, dis, t0
      DIS = SQRT(X0**2 + (2*DB - DS - DR)**2)
      CALL TDELAY(DIS/V, T, ID, T0)
      END
