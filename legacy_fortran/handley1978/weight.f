C     Section 7 of VIBRO2 and NOFILT: RE times the cosine, and AI the
C     sine, of ALPHA*T**2 plus the filter's lag, both over its gain.
C     The filter is taken as continuous. FILTCO = 0 means none.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE WEIGHT(HI, NEND, M, ALPHA, FILTCO, RE, AI)
      IMPLICIT NONE
      INTEGER NEND, M, NDATA, I
      REAL HI, ALPHA, FILTCO, RE(1876), AI(1876)
      REAL REPTIM, REPFRE, A1, TANG, W, PHI, AMP
Cf2py intent(in,out,copy) re, ai
      NDATA = 2**M
      REPTIM = NEND/HI
      REPFRE = HI/NEND*NDATA
      A1 = ALPHA/(REPFRE**2)
      W = (2*ALPHA*REPTIM/NDATA)**2
      TANG = 0.0
      IF (FILTCO .GT. 0.0) TANG = 2*ALPHA*REPTIM/(NDATA*FILTCO)
      AMP = 1.0
      DO I = 0, 1875
         PHI = ATAN(TANG*I)
         IF (FILTCO .GT. 0.0) AMP = SQRT(FILTCO**2 + W*I**2)
         RE(I+1) = RE(I+1)*AMP*COS(A1*(I**2) + PHI)
         AI(I+1) = AI(I+1)*AMP*SIN(A1*(I**2) + PHI)
      END DO
      END
