C     The wavelet of figure 8, integrated zone by zone in closed form.
C     WAP holds F1 to F4 (Hz), the phase (degrees) and AF3. SAM is the
C     sample interval (s). At zero phase the wavelet peaks at 1.
C     Provenance: reconstructed. Only its purpose, its inputs and three
C     lines on the pass band survive.
      SUBROUTINE WAVGEN(TEMP, NWAVE, SAM, WAP)
      IMPLICIT NONE
      INTEGER NWAVE, NDEL, I, K
      REAL TEMP(NWAVE), SAM, WAP(8), H(4), PI, PHI, WSCALE, T, SUM
      REAL ANF1, ANF2
Cf2py intent(out) temp
      PI = 4.0*ATAN(1.0)
      PHI = WAP(5)*PI/180.0
      NDEL = (NWAVE + 1)/2 - 1
      H(1) = 0.0
      H(2) = 1.0
      H(3) = WAP(6)
      H(4) = 0.0
      WSCALE = 0.0
      DO K = 1, 3
         WSCALE = WSCALE + 0.5*(H(K) + H(K+1))*(WAP(K+1) - WAP(K))
      END DO
      DO I = 1, NWAVE
         TEMP(I) = COS(PHI)
         IF (I .NE. NDEL + 1) THEN
            T = 2.0*PI*SAM*(I - NDEL - 1)
            SUM = 0.0
            DO K = 1, 3
               ANF1 = WAP(K)*T + PHI
               ANF2 = WAP(K+1)*T + PHI
               SUM = SUM + (H(K+1)*SIN(ANF2) - H(K)*SIN(ANF1))/T
     &            + (H(K+1) - H(K))/(WAP(K+1) - WAP(K))
     &            *(COS(ANF2) - COS(ANF1))/T**2
            END DO
            TEMP(I) = SUM/WSCALE
         END IF
      END DO
      END
