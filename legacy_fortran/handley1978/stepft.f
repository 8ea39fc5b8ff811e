C     Sections 2 to 5 of ANALOG: N readings, after IZERO zeros, as half
C     of a conjugate-symmetric spectrum of NDATA = 2**M points, and in
C     CDATA the conjugate of its inverse transform.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE STEPFT(N, VALUES, IZERO, M, NDATA, CDATA)
      IMPLICIT NONE
      INTEGER N, IZERO, M, NDATA, I
      COMPLEX VALUES(N), CDATA(NDATA)
Cf2py intent(hide) n
Cf2py intent(out) cdata
      DO I = 1, NDATA/2 + 1
         CDATA(I) = (0.0, 0.0)
      END DO
      DO I = 1, N
         CDATA(IZERO+I) = VALUES(I)
      END DO
      DO I = NDATA/2 + 2, NDATA
         CDATA(I) = CONJG(CDATA(NDATA+2-I))
      END DO
      CALL IMSLFT(NDATA, CDATA, M)
      DO I = 1, NDATA
         CDATA(I) = CONJG(CDATA(I))/REAL(NDATA)
      END DO
      END
