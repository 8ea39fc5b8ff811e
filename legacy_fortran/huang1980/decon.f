C     Burg's method. A is the LC-point prediction-error filter of X, and
C     S the same padded with zeros. C(2..LC) are its reflection
C     coefficients. EP and EM are work space for the errors of forward
C     and of backward prediction.
C     Provenance: repaired. A label is a line late; zero power gives
C     C = 0.
      SUBROUTINE DECON(LX, X, EP, EM, LC, C, A, S)
      IMPLICIT NONE
      INTEGER LX, LC, ORDER, T, LO, HI
      REAL X(LX), EP(LX), EM(LX), C(LC), A(LC), S(LX)
      REAL POWER, CROSS, COEF, HEAD, TAIL
Cf2py intent(hide) lx, ep, em, s
Cf2py intent(out) c, a
      CALL ZERO(LX, S)
      CALL ZERO(LC, A)
      A(1) = 1.0
      DO T = 1, LX
         EP(T) = X(T)
         EM(T) = X(T)
      END DO
      DO ORDER = 1, LC - 1
C        The coefficient that leaves least power in the two errors.
         POWER = 0.0
         CROSS = 0.0
         DO T = ORDER + 1, LX
            POWER = POWER + EP(T)**2 + EM(T-1)**2
            CROSS = CROSS + EP(T)*EM(T-1)
         END DO
         COEF = 0.0
         IF (POWER .GT. 0.0) COEF = 2.0*CROSS/POWER
         C(ORDER+1) = COEF
C        Latest first, so that EM(T-1) is still of the order before.
         DO T = LX, ORDER + 1, -1
            EM(T) = EM(T-1) - COEF*EP(T)
            EP(T) = EP(T) - COEF*EM(T-1)
         END DO
C        The filter loses COEF times its own reverse.
         DO LO = 1, ORDER/2 + 1
            HI = ORDER + 2 - LO
            HEAD = A(LO)
            TAIL = A(HI)
            A(LO) = HEAD - COEF*TAIL
            A(HI) = TAIL - COEF*HEAD
            S(LO) = A(LO)
            S(HI) = A(HI)
         END DO
      END DO
      END
