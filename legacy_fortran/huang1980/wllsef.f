C     Levinson's recursion for the filter F, given the autocorrelation R
C     and the cross-correlation G. The prediction-error filter A stops
C     growing once it has LA points and its error no longer falls enough
C     for a record of LX samples; F is then only approximate. On return
C     LA is the length that A reached.
C     Provenance: repaired. The LSPO entry and the short cut for a G
C     that overlays R are left out: no program can reach them.
      SUBROUTINE WLLSEF(LX, LR, R, LGF, G, F, LA, A)
      IMPLICIT NONE
      INTEGER LX, LR, LGF, LA, LAMN, LL, LD, I, LO, HI
      REAL R(LR), G(LGF), F(LGF), A(LGF)
      REAL ALPHA, ALPH, ALPH0, ALX, AL, AT, BETA, FL
      LOGICAL EXTAA
Cf2py intent(hide) lr, lgf
Cf2py intent(out) f, a
Cf2py intent(in,out) la
      IF (R(1) .LE. 0.0) RETURN
      A(1) = 1.0
      F(1) = G(1)/R(1)
      ALPHA = R(1)
      LAMN = LA
      LA = 1
      IF (LGF .LE. 1) RETURN
      EXTAA = .TRUE.
      ALX = REAL(LX - 2)
      DO LL = 2, LGF
         LD = MIN(LL, LR) - 1
         BETA = G(LL)
         IF (EXTAA) THEN
            LA = LL - 1
            ALPH = 0.0
            DO I = 1, LD
               ALPH = ALPH + A(LL-I)*R(I+1)
               BETA = BETA - F(LL-I)*R(I+1)
            END DO
            AL = -ALPH/ALPHA
            ALPH0 = ALPHA
            ALPHA = ALPHA + AL*ALPH
            A(LL) = AL
            FL = BETA/ALPHA
            F(LL) = FL
            F(1) = F(1) + FL*AL
C           Work inward from both ends, so no copy of A is needed.
            HI = LL - 1
            DO LO = 2, LL/2
               AT = A(HI)
               A(HI) = A(HI) + AL*A(LO)
               A(LO) = A(LO) + AL*AT
               F(HI) = F(HI) + FL*A(LO)
               F(LO) = F(LO) + FL*A(HI)
               HI = HI - 1
            END DO
            IF (HI .GT. LL/2) THEN
               A(HI) = (1.0 + AL)*A(HI)
               F(HI) = F(HI) + FL*A(HI)
            END IF
            IF (LL .GT. LAMN) EXTAA = ALPH0/ALPHA .GT. (ALX + 1.0)/ALX
         ELSE
            DO I = 1, LD
               BETA = BETA - F(LL-I)*R(I+1)
            END DO
            FL = BETA/ALPHA
            F(LL) = FL
            DO I = 1, LA
               F(LL-I) = F(LL-I) + FL*A(I+1)
            END DO
         END IF
         ALX = ALX - 1.0
      END DO
      LA = LA + 1
      END
