C     Z is sample I of the convolution of X with F.
C     Provenance: reconstructed. From the calls, which change F from
C     one output sample to the next.
      SUBROUTINE PCONV86(X, LX, I, F, LF, Z)
      IMPLICIT NONE
      INTEGER LX, I, LF, J
      REAL X(LX), F(LF), Z
Cf2py intent(hide) lx, lf
Cf2py intent(out) z
      Z = 0.0
      DO J = 1, MIN(LF, I)
         Z = Z + F(J)*X(I-J+1)
      END DO
      END
