C     Riley's adaptive lattice filter on X, in place. Its LCN stages are
C     IFLGAP samples apart, and the first NZERO only delay. NWARM points
C     after sample ISTRT give the starting powers. CX records the
C     coefficients. The first IFLGAP*LCN samples are left as they came.
C     ZTAU acts in samples, though callers give seconds. XTAU is idle:
C     the listing sets the weight of the previous trace to zero.
C     Provenance: repaired. Lines scanned as comments; names spelt two
C     ways; zero power gives a zero coefficient; the unused entry BAFLGO
C     is left out.
      SUBROUTINE BAFL(LOUT, CX, IFLGAP, LCN, NWARM, ISTRT, ZTAU, XTAU,
     &   NZERO, X)
      IMPLICIT NONE
      INTEGER LOUT, IFLGAP, LCN, NWARM, ISTRT, NZERO
      REAL CX(LCN,LOUT), ZTAU, XTAU, X(LOUT)
      INTEGER FIRST, STAGE, PHASE, TAP, T
      REAL FWD(1500), BWD(1500), POWER(50), CROSS(50), HELD(50), PEF(50)
      REAL COEF, KEEP, GAIN, AHEAD, BEHIND, PAST
Cf2py intent(hide) lout, cx
Cf2py intent(in,out,copy) x
Cf2py check(lcn<50) lcn
Cf2py check(nwarm<=1500) nwarm
      FIRST = LCN*IFLGAP + 1
C
C     Burg's method on the warm-up gives each stage its starting sums.
      DO T = 1, NWARM
         FWD(T) = X(ISTRT+T*IFLGAP)
         BWD(T) = FWD(T)
      END DO
      CALL ZERO(LCN, POWER)
      CALL ZERO(LCN, CROSS)
      DO STAGE = 1, LCN
         DO T = STAGE + 1, NWARM
            POWER(STAGE) = POWER(STAGE) + FWD(T)**2 + BWD(T-1)**2
            CROSS(STAGE) = CROSS(STAGE) + FWD(T)*BWD(T-1)
         END DO
         COEF = 0.0
         IF (POWER(STAGE) .GT. 0.0)
     &      COEF = -2.0*CROSS(STAGE)/POWER(STAGE)
         DO T = NWARM, STAGE + 1, -1
            BWD(T) = BWD(T-1) + COEF*FWD(T)
            FWD(T) = FWD(T) + COEF*BWD(T-1)
         END DO
         DO T = 1, FIRST
            CX(STAGE,T) = COEF
         END DO
      END DO
C
C     HELD is the backward error that waits at each stage. The filter
C     that gives its first values is updated in place, as the listing's
C     is, so its later taps see new values.
      PEF(1) = 1.0
      DO STAGE = 1, LCN
         T = FIRST - STAGE*IFLGAP
         COEF = CX(STAGE,FIRST)
         HELD(STAGE) = X(T)
         IF (STAGE .GT. 1) PEF(STAGE) = COEF
         DO TAP = 1, STAGE - 1
            PEF(TAP+1) = PEF(TAP+1) + COEF*PEF(STAGE-TAP)
            HELD(STAGE) = HELD(STAGE) + PEF(TAP+1)*X(T+TAP*IFLGAP)
         END DO
      END DO
C
C     Phase 0 adapts. The others fill the skipped samples with its
C     coefficients, each starting from the state the last one left.
      KEEP = EXP(-1.0/ZTAU)
      GAIN = 1.0 - KEEP
      DO PHASE = 0, IFLGAP - 1
         DO T = FIRST + PHASE, LOUT, IFLGAP
C           The two errors climb the lattice together.
            AHEAD = X(T)
            BEHIND = X(T)
            DO STAGE = 1, LCN
               PAST = HELD(STAGE)
               HELD(STAGE) = BEHIND
               BEHIND = PAST
               IF (STAGE .GT. NZERO) THEN
                  IF (PHASE .EQ. 0) THEN
                     POWER(STAGE) = KEEP*POWER(STAGE)
     &                  + GAIN*(AHEAD**2 + PAST**2)
                     CROSS(STAGE) = KEEP*CROSS(STAGE)
     &                  + GAIN*(AHEAD*PAST)
                     CX(STAGE,T) = 0.0
                     IF (POWER(STAGE) .GT. 0.0)
     &                  CX(STAGE,T) = -2.0*CROSS(STAGE)/POWER(STAGE)
                  END IF
                  COEF = CX(STAGE,T-PHASE)
                  BEHIND = PAST + COEF*AHEAD
                  AHEAD = AHEAD + COEF*PAST
               END IF
            END DO
            X(T) = AHEAD
         END DO
      END DO
      END
