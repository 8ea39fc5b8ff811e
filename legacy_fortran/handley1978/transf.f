C     The transform of VIBRO1, VIBRO2 and NOFILT: negative exponent,
C     divided by NDATA = 2**M. SWEEP is overwritten. RE and AI are the
C     1876 points that the programs keep.
C     Provenance: repaired. The routine is ours. Points past a shorter
C     transform are zero.
      SUBROUTINE TRANSF(M, NDATA, SWEEP, RE, AI)
      IMPLICIT NONE
      INTEGER M, NDATA, I
      COMPLEX SWEEP(NDATA)
      REAL RE(1876), AI(1876)
Cf2py intent(hide) ndata
Cf2py intent(in,copy) sweep
Cf2py intent(out) re, ai
      DO I = 1, NDATA
         SWEEP(I) = CONJG(SWEEP(I))
      END DO
      CALL IMSLFT(NDATA, SWEEP, M)
      DO I = 1, NDATA
         SWEEP(I) = CONJG(SWEEP(I))/REAL(NDATA)
      END DO
      DO I = 1, 1876
         RE(I) = 0.0
         AI(I) = 0.0
      END DO
      DO I = 1, MIN(NDATA, 1876)
         RE(I) = REAL(SWEEP(I))
         AI(I) = AIMAG(SWEEP(I))
      END DO
      END
