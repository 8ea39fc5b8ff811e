C     Riley's adaptive lattice filter on X, in place. Its LCN stages are
C     IFLGAP samples apart, and the first NZERO only delay. NWARM points
C     after sample ISTRT give the starting powers. CX records the
C     coefficients. The first IFLGAP*LCN samples are left as they came.
C     ZTAU acts in samples, though callers give seconds. XTAU is idle:
C     the listing sets the weight of the previous trace to zero.
C     Provenance: repaired. Lines scanned as comments; zero power gives
C     a zero coefficient; the unused entry BAFLGO is left out.
      SUBROUTINE BAFL(LOUT, CX, IFLGAP, LCN, NWARM, ISTRT, ZTAU, XTAU,
     &   NZERO, X)
      IMPLICIT NONE
      INTEGER LOUT, IFLGAP, LCN, NWARM, ISTRT, NZERO, KS, I, J, K, L
      REAL CX(LCN,LOUT), ZTAU, XTAU, X(LOUT)
      REAL NUM(50), DEN(50), A(50), B(50), F(50), EM(1500), EP(1500)
      REAL C, EPI, DL, DR, Z
Cf2py intent(hide) lout, cx
Cf2py intent(in,out,copy) x
Cf2py check(lcn<50) lcn
Cf2py check(nwarm<=1500) nwarm
      KS = IFLGAP*LCN + 1
      DO I = 1, NWARM
         EM(I) = X(I*IFLGAP+ISTRT)
         EP(I) = EM(I)
      END DO
      DO J = 1, LCN
         DEN(J) = 0.0
         NUM(J) = 0.0
         DO I = J + 1, NWARM
            DEN(J) = DEN(J) + EP(I)*EP(I) + EM(I-J)*EM(I-J)
            NUM(J) = NUM(J) + EP(I)*EM(I-J)
         END DO
         C = 0.0
         IF (DEN(J) .GT. 0.0) C = -2.0*NUM(J)/DEN(J)
         DO I = J + 1, NWARM
            EPI = EP(I)
            EP(I) = EPI + C*EM(I-J)
            EM(I-J) = EM(I-J) + C*EPI
         END DO
         DO K = 1, KS
            CX(J,K) = C
         END DO
      END DO
      DL = EXP(-1.0/ZTAU)
      DR = 1.0 - DL
C
C     A is updated in place, so its later points see new values.
      B(1) = X(KS-IFLGAP)
      A(1) = 1.0
      DO J = 2, LCN
         B(J) = X(KS-J*IFLGAP)
         A(J) = CX(J,KS)
         DO I = 2, J
            A(I) = A(I) + CX(J,KS)*A(J-I+1)
            B(J) = B(J) + A(I)*X(KS+(I-J-1)*IFLGAP)
         END DO
      END DO
C
C     Pass 0 adapts. The others fill the skipped samples with its
C     coefficients, each starting from the state the last one left.
      DO L = 0, IFLGAP - 1
         DO K = KS + L, LOUT, IFLGAP
            Z = X(K)
            DO J = 1, NZERO + 1
               F(J) = Z
            END DO
            IF (L .EQ. 0) THEN
               DO J = NZERO + 1, LCN
                  DEN(J) = (F(J)**2 + B(J)**2)*DR + DEN(J)*DL
                  NUM(J) = F(J)*B(J)*DR + NUM(J)*DL
                  C = 0.0
                  IF (DEN(J) .GT. 0.0) C = -2.0*NUM(J)/DEN(J)
                  CX(J,K) = C
                  F(J+1) = F(J) + C*B(J)
               END DO
            ELSE
               DO J = NZERO + 1, LCN
                  F(J+1) = F(J) + CX(J,K-L)*B(J)
               END DO
            END IF
            X(K) = F(LCN+1)
            DO J = LCN - 1, NZERO + 1, -1
               B(J+1) = B(J) + CX(J,K-L)*F(J)
            END DO
            DO J = NZERO, 1, -1
               B(J+1) = B(J)
            END DO
            B(1) = Z
         END DO
      END DO
      END
