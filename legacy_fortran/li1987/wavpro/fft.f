C     The unitary Fourier transform of CX, with SIGNI (1 or -1) as the
C     sign of the exponent. LX is a power of two, at least 2.
C     Provenance: repaired. The twiddle factor is assigned to CW, which
C     the scan never sets.
      SUBROUTINE FFT(CX, LX, SIGNI)
      IMPLICIT NONE
      INTEGER LX, I, J, L, M
      REAL SIGNI, SC
      COMPLEX CX(LX), CW, CTEMP
Cf2py intent(hide) lx
Cf2py intent(in,out,copy) cx
      SC = SQRT(1.0/LX)
      J = 1
      DO I = 1, LX
         IF (I .LE. J) THEN
            CTEMP = CX(J)*SC
            CX(J) = CX(I)*SC
            CX(I) = CTEMP
         END IF
         M = LX/2
         DO WHILE (M .GE. 1 .AND. J .GT. M)
            J = J - M
            M = M/2
         END DO
         J = J + M
      END DO
      L = 1
      DO WHILE (L .LT. LX)
         DO M = 1, L
            CW = EXP((0.0, 1.0)*(3.14159265*SIGNI*(M-1))/L)
            DO I = M, LX, 2*L
               CTEMP = CW*CX(I+L)
               CX(I+L) = CX(I) - CTEMP
               CX(I) = CX(I) + CTEMP
            END DO
         END DO
         L = 2*L
      END DO
      END
