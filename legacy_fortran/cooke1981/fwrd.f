C     SEIS is the trace of the impedances RINPUT, with all multiples
C     of its first NPM interfaces (eq. 21), convolved with WAVE and
C     times SCALE + I*SCALR. SEISAV is the same without the wavelet.
C     Provenance: reconstructed. Only its purpose, heading, arrays and
C     first call survive.
      SUBROUTINE FWRD(RINPUT, NIMPV, NPM, SEIS, SEISAV, WAVE, NWAVE,
     &   SCALE, SCALR)
      IMPLICIT NONE
      INTEGER NIMPV, NPM, NWAVE, I, J, LC
      REAL RINPUT(NIMPV), SEIS(NIMPV), SEISAV(NIMPV), WAVE(NWAVE)
      REAL SCALE, SCALR, RFCOEF(NIMPV), AONE(NPM), BONE(NPM), C
      REAL WORK(NIMPV+NWAVE-1)
Cf2py intent(hide) nimpv, nwave
Cf2py intent(out) seis, seisav
      CALL IPDRC(RINPUT, NIMPV, RFCOEF)
      CALL ZERO(NPM, AONE)
      CALL ZERO(NPM, BONE)
      AONE(1) = 1.0
      BONE(1) = RFCOEF(NPM)
      DO J = NPM - 1, 1, -1
         C = RFCOEF(J)
         DO I = NPM - J + 1, 2, -1
            BONE(I) = C*AONE(I) + BONE(I-1)
            AONE(I) = AONE(I) + C*BONE(I-1)
         END DO
         BONE(1) = C
      END DO
      CALL POLYDV(NPM, AONE, NPM, BONE, NIMPV, SEISAV)
      CALL FOLD(NIMPV, SEISAV, NWAVE, WAVE, LC, WORK, (NWAVE+1)/2 - 1)
      DO I = 1, NIMPV
         SEIS(I) = WORK(I)*(SCALE + I*SCALR)
         SEISAV(I) = SEISAV(I)*(SCALE + I*SCALR)
      END DO
      END
