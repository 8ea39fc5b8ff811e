C     Path length DIS and onset of the sea-surface reflection, eq. 3.
C     Provenance: printed.
      SUBROUTINE SURREF(DS, DR, X0, V, T, ID, DIS, T0)
      IMPLICIT NONE
      INTEGER ID
      REAL DS, DR, X0, V, T, DIS, T0
Cf2py intent(out) id, dis, t0
      DIS = SQRT(X0**2 + (DR + DS)**2)
      CALL TDELAY(DIS/V, T, ID, T0)
      END
