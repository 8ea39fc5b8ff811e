C     Turns the state P into a profile INGESS, a trace SEISIG, and its
C     misfit DIFF and ERROR. WAVE is made anew if it is an unknown.
C     ERROR is 1.0E30 if an impedance or the scale passes through zero.
C     Provenance: reconstructed. The routine is ours, and so is the test
C     for zero.
      SUBROUTINE MODEL(P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW,
     &   SETS, INGESS, SEISIG, SEISAV, DIFF, ERROR)
      IMPLICIT NONE
      INTEGER NINTS, NIMPV, NPM, NWAVE, ISW(5), I
      REAL P(5*NINTS+7), OBSDAT(NIMPV), WAVE(NWAVE), SETS(5), ERROR
      REAL INGESS(NIMPV), SEISIG(NIMPV), SEISAV(NIMPV), DIFF(NIMPV)
      REAL SCALE, SCALR
Cf2py intent(hide) nimpv, nwave
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(in,out,copy) wave
Cf2py intent(out) ingess, seisig, seisav, diff, error
      SCALE = P(5*NINTS+6)
      SCALR = P(5*NINTS+7)
      ERROR = 1.0E30
      CALL CRTRMP(INGESS, NIMPV, P, P(3*NINTS+1), NINTS, SETS(2))
      DO I = 1, NIMPV
         IF (INGESS(I) .LE. 0.0) RETURN
      END DO
      IF ((SCALE + SCALR)*(SCALE + NIMPV*SCALR) .LE. 0.0) RETURN
      IF (ISW(1) .NE. 0 .OR. ISW(4) .NE. 0)
     &   CALL WAVGEN(WAVE, NWAVE, SETS(1), P(5*NINTS))
      CALL FWRD(INGESS, NIMPV, NPM, SEISIG, SEISAV, WAVE, NWAVE, SCALE,
     &   SCALR)
      CALL ERMS(OBSDAT, SEISIG, DIFF, NIMPV, ERROR)
      END
