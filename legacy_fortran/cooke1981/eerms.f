C     Tries the damping RLAMDA on the normal equations A (eq. 11).
C     ERROR is the rms misfit of P so corrected. If it is below EBEST
C     it replaces it, and the corrected state replaces PBEST.
C     Provenance: reconstructed. Its purpose and last lines survive.
      SUBROUTINE EERMS(EBEST, ERROR, RLAMDA, PBEST, A, NPARP1, NPARAM,
     &   LBOUND, P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW, SETS)
      IMPLICIT NONE
      INTEGER NPARP1, NPARAM, LBOUND, NINTS, NIMPV, NPM, NWAVE, ISW(5)
      INTEGER I
      REAL EBEST, ERROR, RLAMDA, PBEST(5*NINTS+7), A(NPARP1+1,NPARP1)
      REAL P(5*NINTS+7), OBSDAT(NIMPV), WAVE(NWAVE), SETS(5)
      REAL PRT(NPARP1+1,NPARP1), DIFF(NPARP1), PTRY(5*NINTS+7)
      REAL WTRY(NWAVE), WORK(NIMPV,4)
Cf2py intent(hide) nimpv, nwave
Cf2py integer intent(hide), depend(a) :: nparp1 = shape(a,1)
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(in,out) ebest
Cf2py intent(in,out,copy) pbest
Cf2py intent(out) error
      CALL MOVE(NPARP1*(1 + NPARP1), A, PRT)
      DO I = 1, NPARP1
         PRT(I,I) = PRT(I,I) + RLAMDA
      END DO
      CALL GAUSS(PRT, NPARP1)
      DO I = 1, NPARP1
         DIFF(I) = PRT(NPARP1+1,I)
      END DO
      CALL MOVE(5*NINTS + 7, P, PTRY)
      CALL MOVE(NWAVE, WAVE, WTRY)
      CALL APCORR(DIFF, NPARP1, NPARAM, LBOUND, PTRY, NINTS, ISW, SETS)
      CALL MODEL(PTRY, NINTS, OBSDAT, NIMPV, NPM, WTRY, NWAVE, ISW,
     &   SETS, WORK(1,1), WORK(1,2), WORK(1,3), WORK(1,4), ERROR)
      IF (ERROR .GE. EBEST) RETURN
      EBEST = ERROR
      CALL MOVE(5*NINTS + 7, PTRY, PBEST)
      END
