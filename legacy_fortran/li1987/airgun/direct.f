C     Path length DIS and onset (see TDELAY) of the direct wave, eq. 21.
C     Provenance: printed.
      SUBROUTINE DIRECT(DS, DR, X0, V, T, ID, DIS, T0)
      IMPLICIT NONE
      INTEGER ID
      REAL DS, DR, X0, V, T, DIS, T0
Cf2py intent(out) id, dis, t0
      DIS = SQRT(X0**2 + (DR - DS)**2)
      CALL TDELAY(DIS/V, T, ID, T0)
      END
