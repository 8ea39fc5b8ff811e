C     Radix-2 Fourier transform of CX in place. SIGNI is the sign of the
C     exponent, and the negative (forward) direction divides by LX.
C     Provenance: repaired. Lost labels; lines scanned as comments.
      SUBROUTINE FORK(LX, CX, SIGNI)
      IMPLICIT NONE
      INTEGER LX, I, J, L, M
      REAL SIGNI
      COMPLEX CX(LX), CW, CTEMP
Cf2py intent(hide) lx
Cf2py intent(in,out,copy) cx
C     J counts in bit-reversed order.
      J = 1
      DO I = 1, LX
         IF (I .LE. J) THEN
            CTEMP = CX(J)
            CX(J) = CX(I)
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
            CW = EXP(CMPLX(0.0, 3.14159265*SIGNI*REAL(M - 1)/REAL(L)))
            DO I = M, LX, 2*L
               CTEMP = CW*CX(I+L)
               CX(I+L) = CX(I) - CTEMP
               CX(I) = CX(I) + CTEMP
            END DO
         END DO
         L = 2*L
      END DO
      IF (SIGNI .GT. 0.0) RETURN
      DO I = 1, LX
         CX(I) = CX(I)*(1.0/REAL(LX))
      END DO
      END
