C     Levinson's recursion for the filter F, given the autocorrelation R
C     and the cross-correlation G. The prediction-error filter A stops
C     growing once it has over LA points and its error no longer falls
C     enough for a record of LX samples; F is then only approximate. On
C     return LA is the length that A reached.
C     Provenance: repaired. Its declarations and last lines are scanned
C     as comments. The LSPO entry and the short cut for a G that
C     overlays R are left out: no program reaches them.
      SUBROUTINE WLLSEF(LX, LR, R, LGF, G, F, LA, A)
      IMPLICIT NONE
      INTEGER LX, LR, LGF, LA, FEWEST, N, REACH, LAG, LO, HI
      REAL R(LR), G(LGF), F(LGF), A(LGF)
      REAL POWER, BEFORE, LEAK, COEF, HEAD, TAIL, SPARE, MISS
      LOGICAL GROW
Cf2py intent(hide) lr, lgf
Cf2py intent(out) f, a
Cf2py intent(in,out) la
      IF (R(1) .LE. 0.0) RETURN
      FEWEST = LA
      GROW = .TRUE.
      POWER = R(1)
      LA = 1
      A(1) = 1.0
      F(1) = G(1)/POWER
      DO N = 2, LGF
         REACH = MIN(N, LR) - 1
         IF (GROW) THEN
C           Adding COEF times its reverse makes A satisfy equation N.
            LEAK = 0.0
            DO LAG = 1, REACH
               LEAK = LEAK + R(LAG+1)*A(N-LAG)
            END DO
            COEF = -LEAK/POWER
            DO LO = 2, N/2
               HI = N + 1 - LO
               HEAD = A(LO)
               TAIL = A(HI)
               A(LO) = HEAD + COEF*TAIL
               A(HI) = TAIL + COEF*HEAD
            END DO
            IF (MOD(N, 2) .EQ. 1) A(N/2+1) = (1.0 + COEF)*A(N/2+1)
            A(N) = COEF
            LA = N
C           A further point must pay for the degree of freedom it takes.
            BEFORE = POWER
            POWER = BEFORE + COEF*LEAK
            SPARE = REAL(LX - N)
            IF (N .GT. FEWEST)
     &         GROW = BEFORE/POWER .GT. (SPARE + 1.0)/SPARE
         END IF
C        A multiple of A, reversed, makes up what F misses of G(N).
         MISS = G(N)
         DO LAG = 1, REACH
            MISS = MISS - R(LAG+1)*F(N-LAG)
         END DO
         F(N) = MISS/POWER
         DO LAG = 1, LA - 1
            F(N-LAG) = F(N-LAG) + F(N)*A(LAG+1)
         END DO
      END DO
      END
