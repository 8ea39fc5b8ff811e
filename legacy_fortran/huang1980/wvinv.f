C     Wiggins's minimum-entropy filter F for the NSG segments in X,
C     which lose their means. LTAPER samples at each end are ramped
C     (and restored if LTAPER > 0). F starts as given, or as a spike at
C     IOFDLY. R0FCT multiplies the zero lag. VAR is the varimax norm
C     after NITER passes. If LSMTH > 0, Y is the 2*LF-point inverse of
C     F, smoothed three times with a box of LSMTH points.
C     Provenance: repaired. Names spelt two ways, and one loop bound.
      SUBROUTINE WVINV(X, LSG, NSG, IDLMSG, LTAPER, LSMTH, LF, IOFDLY,
     &   R0FCT, LAMN, NITER, F, VAR, Y, SPACE)
      IMPLICIT NONE
      INTEGER LSG, NSG, IDLMSG, LTAPER, LSMTH, LF, IOFDLY, LAMN, NITER
      REAL X(IDLMSG,NSG), R0FCT, F(LF), VAR
      REAL Y(IDLMSG+2*LF+3*LSMTH), SPACE(IDLMSG+5*LF)
      INTEGER LT, LWTG, LCOR, LYT, LINV, LA, IR, IW, IG, I, J, K, ITER
      REAL DWT, EWT, WT, SUM, SCL, Y2, Y4, Y2T, Y4T, SQ
Cf2py intent(hide) nsg, idlmsg, lf, space
Cf2py intent(in,out,copy) x, f
Cf2py intent(out) var, y
C     SPACE holds, in turn, the end weights of the cross-correlation,
C     the autocorrelation (after IR), the ramp (after IW) and later the
C     solver's work, and the cross-correlation (after IG).
      LT = ABS(LTAPER)
      LWTG = MAX(LF/10, 1)
      LCOR = MIN(LF, LSG)
      IR = LWTG
      IW = IR + LF
      IG = IW + LF + 1
      DWT = 1.0/REAL(LT + 1)
      SPACE(IW+1) = DWT
      DO I = 1, LT
         SPACE(IW+I+1) = SPACE(IW+I) + DWT
      END DO
      EWT = 1.57/REAL(LWTG)
      WT = EWT
      DO I = 1, LWTG
         SPACE(I) = SIN(WT)
         WT = WT + EWT
      END DO
      CALL ZERO(LF, SPACE(IR+1))
C
      DO K = 1, NSG
         CALL REMAV(LSG, X(1,K), SUM)
         DO I = 1, LT
            X(I,K) = X(I,K)*SPACE(IW+I)
            X(LSG+1-I,K) = X(LSG+1-I,K)*SPACE(IW+I)
         END DO
         SUM = 0.0
         DO I = 1, LSG
            SUM = SUM + X(I,K)**2
         END DO
         SCL = 1.0/SUM
         SPACE(IR+1) = SPACE(IR+1) + 1.0
         DO J = 1, LCOR - 1
            SUM = 0.0
            DO I = 1, LSG - J
               SUM = SUM + X(I,K)*X(I+J,K)
            END DO
            SPACE(IR+1+J) = SPACE(IR+1+J) + SUM*SCL
         END DO
      END DO
      SPACE(IR+1) = SPACE(IR+1)*R0FCT
      IF (IOFDLY*(IOFDLY - LF + 1) .LT. 0) THEN
         CALL ZERO(LF, F)
         F(IOFDLY) = 1.0
      END IF
C
C     The last pass only measures the norm.
      LYT = LSG + LF - 1
      DO ITER = 1, NITER + 1
         Y2 = 0.0
         Y4 = 0.0
         CALL ZERO(LF, SPACE(IG+1))
         DO K = 1, NSG
            CALL FOLD(LSG, X(1,K), LF, F, LYT, Y)
            Y2T = 0.0
            Y4T = 0.0
            DO I = 1, LYT
               SQ = Y(I)**2
               Y2T = Y2T + SQ
               Y4T = Y4T + SQ**2
               Y(I) = Y(I)*SQ
            END DO
            Y4 = Y4 + Y4T
            Y2 = Y2 + Y2T
            SCL = 1.0/Y4T
            IF (ITER .LE. NITER) THEN
               DO I = 1, LF
                  SUM = 0.0
                  DO J = 1, LSG
                     SUM = SUM + Y(J+I-1)*X(J,K)
                  END DO
                  SPACE(IG+I) = SPACE(IG+I) + SUM*SCL
               END DO
            END IF
         END DO
         VAR = Y4/(Y2*Y2)
         IF (ITER .LE. NITER) THEN
            DO I = 1, LWTG
               SPACE(IG+I) = SPACE(IG+I)*SPACE(I)
               SPACE(IG+LF+1-I) = SPACE(IG+LF+1-I)*SPACE(I)
            END DO
            LA = LAMN
            CALL WLLSEF(8*LSG, LCOR, SPACE(IR+1), LF, SPACE(IG+1), F,
     &         LA, SPACE(IW+2))
            SCL = 0.0
            DO I = 1, LF
               SCL = MAX(SCL, ABS(F(I)))
            END DO
            DO I = 1, LF
               F(I) = F(I)/SCL
            END DO
         END IF
      END DO
C
      WT = DWT
      DO I = 1, LTAPER
         DO K = 1, NSG
            X(I,K) = X(I,K)*(1.0/WT)
            X(LSG+1-I,K) = X(LSG+1-I,K)*(1.0/WT)
         END DO
         WT = WT + DWT
      END DO
      IF (LSMTH .LT. 1) RETURN
C
C     Shape F to a spike that is delayed by one and a half lengths.
      LINV = 2*LF
      DO I = 1, LF
         SUM = 0.0
         DO J = 1, LF + 1 - I
            SUM = SUM + F(J)*F(J+I-1)
         END DO
         SPACE(I) = SUM
      END DO
      SPACE(1) = SPACE(1)*R0FCT
      CALL ZERO(LINV, SPACE(LF+1))
      DO I = 1, LF
         SPACE(LF+LF/2+I) = F(LF+1-I)
      END DO
      LA = LINV
      CALL WLLSEF(4*LF, LF, SPACE, LINV, SPACE(LF+1), Y, LA,
     &   SPACE(3*LF+1))
      IF (LSMTH .EQ. 1) RETURN
C
C     A running sum less its own delayed copy is a box filter.
      LYT = LINV + 3*(LSMTH - 1)
      CALL ZERO(LYT - LINV + 1, Y(LINV+1))
      DO K = 1, 3
         DO I = 2, LYT
            Y(I) = Y(I) + Y(I-1)
         END DO
         DO I = LYT, LSMTH + 1, -1
            Y(I) = Y(I) - Y(I-LSMTH)
         END DO
      END DO
      END
