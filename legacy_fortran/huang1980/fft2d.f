C     FORK along both dimensions of H. NSIGN = -1 is forward.
C     Provenance: repaired. Both copies have lines scanned as comments.
      SUBROUTINE FFT2D(H, NX, NY, NSIGN)
      IMPLICIT NONE
      INTEGER NX, NY, NSIGN, ROW, COL
      COMPLEX H(NX,NY), STRIP(256)
Cf2py intent(hide) nx, ny
Cf2py intent(in,out,copy) h
      DO COL = 1, NY
         CALL FORK(NX, H(1,COL), REAL(NSIGN))
      END DO
      IF (NY .GT. 1) THEN
C        A row is not contiguous, so FORK works on a copy.
         DO ROW = 1, NX
            DO COL = 1, NY
               STRIP(COL) = H(ROW,COL)
            END DO
            CALL FORK(NY, STRIP, REAL(NSIGN))
            DO COL = 1, NY
               H(ROW,COL) = STRIP(COL)
            END DO
         END DO
      END IF
      END
