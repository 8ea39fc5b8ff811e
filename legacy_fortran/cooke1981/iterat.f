C     One pass round figure 1. It improves the state P, whose misfit
C     is then EBEST, and clears LBOUND once no boundary gains by
C     moving. IEXIT is 1 if the misfit is below the limit, 2 if it has
C     stopped falling, and otherwise 0.
C     Provenance: reconstructed. The routine is ours, from INVER's loop,
C     whose counts, limits and tests for the end survive. The listing
C     goes on after a stall if LNODSE is set; the scan never sets it,
C     and that test is left out. The scan also tightens both limits,
C     with no condition that can be read, just after the question on the
C     wavelet. Doing so only for a yes is our guess.
      SUBROUTINE ITERAT(P, NINTS, LBOUND, EBEST, IEXIT, OBSDAT, NIMPV,
     &   NPM, WAVE, NWAVE, FILNTD, NFLNTD, NTDEL, IFIX, ISW, SETS)
      IMPLICIT NONE
      INTEGER NINTS, LBOUND, IEXIT, NIMPV, NPM, NWAVE, NFLNTD, NTDEL
      INTEGER IFIX(2*NINTS-1), ISW(5), NPARAM, NPARP1, I
      REAL P(5*NINTS+7), EBEST, OBSDAT(NIMPV), WAVE(NWAVE), SETS(5)
      REAL FILNTD(NFLNTD), PBEST(5*NINTS+7), WNOW(NWAVE), INGESS(NIMPV)
      REAL SEISIG(NIMPV), SEISAV(NIMPV), DIFF(NIMPV)
      REAL PRT(NIMPV*(2*NINTS+6)), A((2*NINTS+6)*(2*NINTS+7))
      REAL ERROR, TRACE, LEAST, DIAG, DSUM, LIMIT, LIMITD
Cf2py intent(hide) nimpv, nwave, nflntd
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(in,out,copy) p
Cf2py intent(in,out) lbound
Cf2py intent(out) ebest, iexit
      LIMIT = 0.0001
      LIMITD = 0.00001
      IF (ISW(4) .NE. 0) LIMIT = LIMIT*0.01
      IF (ISW(4) .NE. 0) LIMITD = LIMITD*0.001
      CALL MOVE(NWAVE, WAVE, WNOW)
      CALL MODEL(P, NINTS, OBSDAT, NIMPV, NPM, WNOW, NWAVE, ISW, SETS,
     &   INGESS, SEISIG, SEISAV, DIFF, ERROR)
      IF (LBOUND .NE. 0) THEN
         NPARAM = NINTS - 1
         NPARP1 = NPARAM
         CALL PRTBND(PRT, NPARAM, SEISIG, NIMPV, P, FILNTD, NFLNTD,
     &      NTDEL)
      ELSE
         NPARAM = 2*NINTS - 2
         IF (ISW(5) .EQ. 0) NPARAM = NINTS - 1
         NPARP1 = NPARAM + ISW(1) + ISW(2) + ISW(3) + 5*ISW(4)
         CALL PRTIMP(PRT, SEISIG, NPM, NPARAM, NPARP1, NIMPV, SEISAV,
     &      WNOW, NWAVE, P, NINTS, IFIX, ISW, SETS)
      END IF
      CALL TIMU(PRT, NIMPV, NPARP1, TRACE, DIFF, A)
C     The unknowns have unlike units, so the damping must range from
C     above the strongest to well below the weakest that has any effect.
      LEAST = TRACE
      DO I = 1, NPARP1
         DIAG = A((I-1)*(NPARP1+1) + I)
         IF (DIAG .GT. 1.0E-20*TRACE) LEAST = MIN(LEAST, DIAG)
      END DO
      EBEST = ERROR
      IF (TRACE .GT. 1.0E-30) THEN
         CALL SEARCH(1.0E-6*LEAST, TRACE, EBEST, PBEST, A, NPARP1,
     &      NPARAM, LBOUND, P, NINTS, OBSDAT, NIMPV, NPM, WNOW, NWAVE,
     &      ISW, SETS)
         CALL MOVE(5*NINTS + 7, PBEST, P)
      END IF
      DSUM = ERROR - EBEST
      IEXIT = 0
      IF (DSUM .LE. LIMITD .AND. LBOUND .EQ. 0) IEXIT = 2
      IF (EBEST .LE. LIMIT) IEXIT = 1
      IF (DSUM .LE. 0.0) LBOUND = 0
      END
