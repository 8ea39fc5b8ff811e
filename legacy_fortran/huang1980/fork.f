C     Radix-2 Fourier transform of CX in place. SIGNI is the sign of the
C     exponent, and the negative (forward) direction divides by LX.
C     Provenance: repaired. A lost label; lines scanned as comments.
      SUBROUTINE FORK(LX, CX, SIGNI)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI = 3.14159265)
      INTEGER LX, K, MATE, BIT, HALF, LO
      REAL SIGNI
      COMPLEX CX(LX), TURN, EVEN, ODD
Cf2py intent(hide) lx
Cf2py intent(in,out,copy) cx
C     MATE is K with its bits reversed: it counts from the top bit down.
      MATE = 0
      DO K = 1, LX - 1
         BIT = LX/2
         DO WHILE (MATE .GE. BIT)
            MATE = MATE - BIT
            BIT = BIT/2
         END DO
         MATE = MATE + BIT
         IF (K .LT. MATE) THEN
            ODD = CX(K+1)
            CX(K+1) = CX(MATE+1)
            CX(MATE+1) = ODD
         END IF
      END DO
C     Each pass joins pairs of transforms of HALF points.
      HALF = 1
      DO WHILE (HALF .LT. LX)
         DO K = 0, HALF - 1
            TURN = EXP(CMPLX(0.0, PI*SIGNI*REAL(K)/REAL(HALF)))
            DO LO = K + 1, LX, 2*HALF
               EVEN = CX(LO)
               ODD = TURN*CX(LO+HALF)
               CX(LO) = EVEN + ODD
               CX(LO+HALF) = EVEN - ODD
            END DO
         END DO
         HALF = 2*HALF
      END DO
      IF (SIGNI .LE. 0.0) THEN
         DO K = 1, LX
            CX(K) = CX(K)*(1.0/REAL(LX))
         END DO
      END IF
      END
