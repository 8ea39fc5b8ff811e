C     An arrival at TIME starts at sample ID (from 0), when its pulse is
C     T0 seconds old. A remainder under 0.2 ms is dropped.
C     Provenance: printed.
      SUBROUTINE TDELAY(TIME, T, ID, T0)
      IMPLICIT NONE
      INTEGER ID
      REAL TIME, T, T0
Cf2py intent(out) id, t0
      ID = INT(TIME/T)
      T0 = 0.0
      IF (ABS(TIME - T*ID) .GE. 0.0002) THEN
         ID = ID + 1
         T0 = T*ID - TIME
      END IF
      END
