C     Adds the corrections DIFF to the state P: to the boundaries while
C     LBOUND is set, and otherwise in the order of PRTIMP's columns.
C     Provenance: reconstructed. Only its purpose and last lines
C     survive. Their WRITE of the linear scale's correction is left out.
      SUBROUTINE APCORR(DIFF, NPARP1, NPARAM, LBOUND, P, NINTS, ISW,
     &   SETS)
      IMPLICIT NONE
      INTEGER NPARP1, NPARAM, LBOUND, NINTS, ISW(5), NPLUS, IW
      REAL DIFF(NPARP1), P(5*NINTS+7), SETS(5)
Cf2py intent(hide) nparp1
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(in,out,copy) p
      IF (LBOUND .NE. 0) THEN
         CALL DIFADB(DIFF, NPARAM, P, P(NINTS+1), P(2*NINTS+1), SETS(5))
         RETURN
      END IF
      CALL DIFADI(DIFF, P(3*NINTS+1), NPARAM, ISW(5))
      IW = 5*NINTS - 1
      NPLUS = 0
      IF (ISW(1) .NE. 0) THEN
         CALL DIFPHZ(DIFF, P(IW+5), NPARAM)
         NPLUS = NPLUS + 1
      END IF
      IF (ISW(2) .NE. 0) THEN
         NPLUS = NPLUS + 1
         P(IW+7) = P(IW+7) + DIFF(NPARAM+NPLUS)
      END IF
      IF (ISW(3) .NE. 0) THEN
         NPLUS = NPLUS + 1
         P(IW+8) = P(IW+8) + DIFF(NPARAM+NPLUS)
      END IF
      IF (ISW(4) .NE. 0)
     &   CALL DIFADW(DIFF(NPARAM+NPLUS+1), P(IW+1), SETS(3), SETS(4))
      END
