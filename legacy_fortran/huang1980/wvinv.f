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
      INTEGER NLAGS, NEDGE, NOUT, NPRED, SEG, PASS, LAG, T
      REAL RISE, RAMP, MEAN, DOT, ENERGY, FOURTH, TOTAL2, TOTAL4, SQUARE
      REAL ANGLE, PEAK
Cf2py intent(hide) nsg, idlmsg, lf, space
Cf2py intent(in,out,copy) x, f
Cf2py intent(out) var, y
C     SPACE holds an autocorrelation of LF lags, then the right side of
C     the normal equations, and after 3*LF the solver's work.
      NLAGS = MIN(LF, LSG)
      RISE = 1.0/REAL(ABS(LTAPER) + 1)
      CALL ZERO(LF, SPACE)
      DO SEG = 1, NSG
         CALL REMAV(LSG, X(1,SEG), MEAN)
         RAMP = 0.0
         DO T = 1, ABS(LTAPER)
            RAMP = RAMP + RISE
            X(T,SEG) = RAMP*X(T,SEG)
            X(LSG+1-T,SEG) = RAMP*X(LSG+1-T,SEG)
         END DO
C        Each segment counts as if it had unit energy.
         ENERGY = 0.0
         DO T = 1, LSG
            ENERGY = ENERGY + X(T,SEG)**2
         END DO
         DO LAG = 1, NLAGS - 1
            DOT = 0.0
            DO T = 1, LSG - LAG
               DOT = DOT + X(T,SEG)*X(T+LAG,SEG)
            END DO
            SPACE(LAG+1) = SPACE(LAG+1) + DOT*(1.0/ENERGY)
         END DO
      END DO
      SPACE(1) = REAL(NSG)*R0FCT
      IF (IOFDLY*(IOFDLY - LF + 1) .LT. 0) THEN
         CALL ZERO(LF, F)
         F(IOFDLY) = 1.0
      END IF
C
C     Each pass shapes the segments to the cube of their last output.
C     The final one only measures the norm.
      NEDGE = MAX(LF/10, 1)
      DO PASS = 0, NITER
         TOTAL2 = 0.0
         TOTAL4 = 0.0
         CALL ZERO(LF, SPACE(LF+1))
         DO SEG = 1, NSG
            CALL FOLD(LSG, X(1,SEG), LF, F, NOUT, Y)
            ENERGY = 0.0
            FOURTH = 0.0
            DO T = 1, NOUT
               SQUARE = Y(T)**2
               ENERGY = ENERGY + SQUARE
               FOURTH = FOURTH + SQUARE**2
               Y(T) = SQUARE*Y(T)
            END DO
            TOTAL2 = TOTAL2 + ENERGY
            TOTAL4 = TOTAL4 + FOURTH
            IF (PASS .LT. NITER) THEN
               DO LAG = 0, LF - 1
                  DOT = 0.0
                  DO T = 1, LSG
                     DOT = DOT + X(T,SEG)*Y(T+LAG)
                  END DO
                  SPACE(LF+1+LAG) = SPACE(LF+1+LAG) + DOT*(1.0/FOURTH)
               END DO
            END IF
         END DO
         VAR = TOTAL4/TOTAL2**2
         IF (PASS .LT. NITER) THEN
C           A quarter sine tapers each end of the right side.
            ANGLE = 0.0
            DO T = 1, NEDGE
               ANGLE = ANGLE + 1.57/REAL(NEDGE)
               SPACE(LF+T) = SPACE(LF+T)*SIN(ANGLE)
               SPACE(2*LF+1-T) = SPACE(2*LF+1-T)*SIN(ANGLE)
            END DO
            NPRED = LAMN
            CALL WLLSEF(8*LSG, NLAGS, SPACE, LF, SPACE(LF+1), F, NPRED,
     &         SPACE(3*LF+1))
            PEAK = 0.0
            DO T = 1, LF
               PEAK = MAX(PEAK, ABS(F(T)))
            END DO
            DO T = 1, LF
               F(T) = F(T)/PEAK
            END DO
         END IF
      END DO
C
      RAMP = 0.0
      DO T = 1, LTAPER
         RAMP = RAMP + RISE
         DO SEG = 1, NSG
            X(T,SEG) = X(T,SEG)*(1.0/RAMP)
            X(LSG+1-T,SEG) = X(LSG+1-T,SEG)*(1.0/RAMP)
         END DO
      END DO
      IF (LSMTH .LT. 1) RETURN
C
C     Shape F to a spike that is delayed by one and a half lengths.
      CALL ZERO(3*LF, SPACE)
      DO LAG = 0, LF - 1
         DO T = 1, LF - LAG
            SPACE(LAG+1) = SPACE(LAG+1) + F(T)*F(T+LAG)
         END DO
         SPACE(LF+LF/2+1+LAG) = F(LF-LAG)
      END DO
      SPACE(1) = R0FCT*SPACE(1)
      NPRED = 2*LF
      CALL WLLSEF(4*LF, LF, SPACE, 2*LF, SPACE(LF+1), Y, NPRED,
     &   SPACE(3*LF+1))
      IF (LSMTH .EQ. 1) RETURN
C
C     A running sum less its own delayed copy is a box filter.
      NOUT = 2*LF + 3*(LSMTH - 1)
      CALL ZERO(NOUT - 2*LF + 1, Y(2*LF+1))
      DO PASS = 1, 3
         DO T = 2, NOUT
            Y(T) = Y(T) + Y(T-1)
         END DO
         DO T = NOUT, LSMTH + 1, -1
            Y(T) = Y(T) - Y(T-LSMTH)
         END DO
      END DO
      END
