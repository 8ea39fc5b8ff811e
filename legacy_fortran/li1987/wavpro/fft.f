C     The unitary Fourier transform of CX, with SIGNI (1 or -1) as the
C     sign of the exponent. LX is a power of two, at least 2.
C     Provenance: repaired. The scan assigns the twiddle factor to one
C     name and uses another.
      SUBROUTINE FFT(CX, LX, SIGNI)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI=3.14159265)
      INTEGER LX, K, MATE, BIT, HALF, LO
      REAL SIGNI
      COMPLEX CX(LX), TURN, EVEN, ODD
Cf2py intent(hide) lx
Cf2py intent(in,out,copy) cx
      DO K = 1, LX
         CX(K) = CX(K)*SQRT(1.0/LX)
      END DO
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
            TURN = EXP((0.0, 1.0)*(PI*SIGNI*K)/HALF)
            DO LO = K + 1, LX, 2*HALF
               EVEN = CX(LO)
               ODD = TURN*CX(LO+HALF)
               CX(LO) = EVEN + ODD
               CX(LO+HALF) = EVEN - ODD
            END DO
         END DO
         HALF = 2*HALF
      END DO
      END
