C     Burg's method. A (and S) is the LC-point prediction-error filter
C     of X, C(2..LC) its reflection coefficients, and EP and EM the
C     forward and backward errors.
C     Provenance: repaired. Lost labels; zero power gives C = 0.
      SUBROUTINE DECON(LX, X, EP, EM, LC, C, A, S)
      IMPLICIT NONE
      INTEGER LX, LC, I, J
      REAL X(LX), EP(LX), EM(LX), C(LC), A(LC), S(LX), TOP, BOT, EPI
Cf2py intent(hide) lx, ep, em, s
Cf2py intent(out) c, a
      DO I = 1, LX
         S(I) = 0.0
         EM(I) = X(I)
         EP(I) = X(I)
      END DO
      A(1) = 1.0
      DO J = 2, LC
         TOP = 0.0
         BOT = 0.0
         DO I = J, LX
            BOT = BOT + EP(I)*EP(I) + EM(I-J+1)*EM(I-J+1)
            TOP = TOP + EP(I)*EM(I-J+1)
         END DO
         C(J) = 0.0
         IF (BOT .GT. 0.0) C(J) = 2.0*TOP/BOT
         DO I = J, LX
            EPI = EP(I)
            EP(I) = EP(I) - C(J)*EM(I-J+1)
            EM(I-J+1) = EM(I-J+1) - C(J)*EPI
         END DO
         A(J) = 0.0
         DO I = 1, J
            S(I) = A(I) - C(J)*A(J-I+1)
         END DO
         DO I = 1, J
            A(I) = S(I)
         END DO
      END DO
      END
