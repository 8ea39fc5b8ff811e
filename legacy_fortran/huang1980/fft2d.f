C     FORK along both dimensions of H. NSIGN = -1 is forward.
C     Provenance: printed.
      SUBROUTINE FFT2D(H, NX, NY, NSIGN)
      IMPLICIT NONE
      INTEGER NX, NY, NSIGN, IX, IY
      COMPLEX H(NX,NY), CTEMP(256)
Cf2py intent(hide) nx, ny
Cf2py intent(in,out,copy) h
      DO IY = 1, NY
         CALL FORK(NX, H(1,IY), REAL(NSIGN))
      END DO
      IF (NY .EQ. 1) RETURN
      DO IX = 1, NX
         DO IY = 1, NY
            CTEMP(IY) = H(IX,IY)
         END DO
         CALL FORK(NY, CTEMP, REAL(NSIGN))
         DO IY = 1, NY
            H(IX,IY) = CTEMP(IY)
         END DO
      END DO
      END
