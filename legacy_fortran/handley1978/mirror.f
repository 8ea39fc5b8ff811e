C     Section 3 of VIBRO1: UP, padded with zeros, as an even spectrum.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE MIRROR(N, UP, NDATA, SWEEP)
      IMPLICIT NONE
      INTEGER N, NDATA, NFOLD, I
      REAL UP(N)
      COMPLEX SWEEP(NDATA)
Cf2py intent(hide) n
Cf2py intent(out) sweep
      NFOLD = NDATA/2 + 1
      DO I = 1, N
         SWEEP(I) = CMPLX(UP(I), 0.0)
      END DO
      DO I = N + 1, NFOLD
         SWEEP(I) = (0.0, 0.0)
      END DO
      DO I = 1, NDATA - NFOLD
         SWEEP(NFOLD+I) = SWEEP(NFOLD-I)
      END DO
      END
