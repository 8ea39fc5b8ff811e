C     Section 4 of VIBRO2 and NOFILT: UP as the positive frequencies
C     and DN as the negative. Two slips are kept: DN's 0 Hz point goes
C     to bin -1, and cell NDATA-N keeps whatever it held.
C     Provenance: repaired. The routine is ours. NOFILT's N+DATA is read
C     as NDATA.
      SUBROUTINE LOADUD(N, UP, DN, NDATA, SWEEP)
      IMPLICIT NONE
      INTEGER N, NDATA, I
      REAL UP(N), DN(N)
      COMPLEX SWEEP(NDATA)
Cf2py intent(hide) n, ndata
Cf2py intent(in,out,copy) sweep
      DO I = 1, N
         SWEEP(I) = CMPLX(UP(I), 0.0)
         SWEEP(NDATA+1-I) = CMPLX(DN(I), 0.0)
      END DO
      DO I = N + 1, NDATA/2 + 1
         SWEEP(I) = (0.0, 0.0)
      END DO
      DO I = N + 1, NDATA/2 - 1
         SWEEP(NDATA-I) = (0.0, 0.0)
      END DO
      END
