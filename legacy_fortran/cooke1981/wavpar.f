C     DERIV is the trace's derivative by WAP(IPARAM): the reflectivity
C     SEISAV convolved with a finite difference of the wavelet.
C     Provenance: repaired. The scan runs its lines together, and the
C     factor 1.005678 is our reading of I.CO567H.
      SUBROUTINE WAVPAR(IPARAM, NFILT, WAVE, NIMPV, DERIV, SEISAV,
     &   SAM, WAP)
      IMPLICIT NONE
      INTEGER IPARAM, NFILT, NIMPV, I, LC
      REAL WAVE(NFILT), DERIV(NIMPV), SEISAV(NIMPV), SAM, WAP(8)
      REAL PARAM(8), TEMP1(NIMPV+NFILT-1), TEMP2(NFILT), DENOM
Cf2py intent(hide) nfilt, nimpv
Cf2py intent(out) deriv
      CALL MOVE(8, WAP, PARAM)
      PARAM(IPARAM) = PARAM(IPARAM)*1.005678
      CALL WAVGEN(TEMP1, NFILT, SAM, PARAM)
      DENOM = PARAM(IPARAM) - WAP(IPARAM)
      DO I = 1, NFILT
         TEMP2(I) = (TEMP1(I) - WAVE(I))/DENOM
      END DO
      CALL FOLD(NIMPV, SEISAV, NFILT, TEMP2, LC, TEMP1, (NFILT+1)/2 - 1)
      CALL MOVE(NIMPV, TEMP1, DERIV)
      END
