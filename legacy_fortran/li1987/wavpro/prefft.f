C     CB is the real series A, cut or padded with zeros.
C     Provenance: repaired. MINO is read as MIN0.
      SUBROUTINE PREFFT(A, LA, CB, LB)
      IMPLICIT NONE
      INTEGER LA, LB, I
      REAL A(LA)
      COMPLEX CB(LB)
Cf2py intent(hide) la
Cf2py intent(out) cb
      DO I = 1, LB
         CB(I) = (0.0, 0.0)
         IF (I .LE. LA) CB(I) = A(I)
      END DO
      END
