C     Appendix A: draws the bright-spot model, figure 1.1. The last two
C     elements of each array are its origin and its units an inch.
C     Provenance: repaired. The scan reads U for V in the labels.
      PROGRAM SPOT
      IMPLICIT NONE
      REAL AX(15), AY(15), BY(15), CY(15), DX(9), DY(9), EX(13), EY(13)
      DATA AX /1.,2.,3.,4.,5.,6.,7.,8.,9.,10.,11.,12.,13., 0.,2.3/
      DATA AY /13*1.32, 0.,.2/
      DATA BY /.6,.7,.8,.9,1.,1.06,1.1,1.05,1.,.9,.8,.7,.6, 0.,.2/
      DATA CY /.4,.5,.6,.7,.8,.86,.9,.86,.8,.7,.6,.5,.4, 0.,.2/
      DATA DX /4.,5.,6.,7.,8.,9.,10., 0.,2.3/
      DATA DY /7*.7, 0.,.2/
      DATA EX /2.,3.,4.,5.,6.,7.,8.,9.,10.,11.,12., 0.,2.3/
      DATA EY /11*.5, 0.,.2/
      CALL PLOTS
      CALL AXIS(0.0, 0.0, 'X AXIS', -6, 6.0, 0.0, AX(14), AX(15))
      CALL AXIS(0.0, 0.0, 'Y AXIS', 6, 8.0, 90.0, AY(14), AY(15))
      CALL SYMBOL(1.5, 8.3, 0.2, 'BRIGHT SPOTS', 0.0, 12)
      CALL SYMBOL(-0.7, 5.0, 0.2, 'DEPTH(KM)', 90.0, 9)
      CALL SYMBOL(4.5, -0.5, 0.15, 'DISTANCE', 0.0, 8)
      CALL PLOT(0.0, 8.0, 3)
      CALL PLOT(6.0, 8.0, 2)
      CALL PLOT(6.0, 0.0, 2)
      CALL LINE(AX, AY, 13)
      CALL LINE(AX, BY, 13)
      CALL LINE(AX, CY, 13)
      CALL LINE(DX, DY, 7)
      CALL LINE(EX, EY, 11)
      CALL SYMBOL(2.0, 7.3, 0.15, 'D=1.8 V=1.8KM/SEC', 0.0, 17)
      CALL SYMBOL(2.4, 6.0, 0.15, 'D=2.1 V=2.2', 0.0, 11)
      CALL SYMBOL(2.5, 4.8, 0.1, 'D=2.4 V=2.6', 0.0, 11)
      CALL SYMBOL(2.5, 3.8, 0.1, 'D=1.9 V=1.7', 0.0, 11)
      CALL SYMBOL(2.4, 3.0, 0.15, 'D=2.2 V=2.2', 0.0, 11)
      CALL SYMBOL(2.4, 1.5, 0.15, 'D=2.7 V=2.8', 0.0, 11)
      CALL PLOT(0.0, 0.0, 999)
      END
