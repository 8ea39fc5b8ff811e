C     The zero-phase response of a band that rises from F1 to F2 and
C     falls from F3 to F4, each flank two arcs of a parabola.
C     Provenance: printed.
      SUBROUTINE BPASS(H, LH, F1, F2, F3, F4, TSR)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI=3.1415926)
      INTEGER LH, LAG
      REAL H(-LH:LH), F1, F2, F3, F4, TSR, LOWPAS, WIDTH, SOFT, X
Cf2py intent(out) h
C     The band is the difference of two low-pass filters. Each spectrum
C     is a box WIDTH hertz across, smoothed twice by one SOFT across. In
C     time, X/PI, that is one sinc multiplied by the square of another.
      LOWPAS(WIDTH, SOFT, X) =
     &   1.0/SOFT**2*SIN(WIDTH*X)/X*(SIN(SOFT*X)/X)**2
      H(0) = (F3 + F4) - (F1 + F2)
      DO LAG = 1, LH
         H(LAG) = LOWPAS(F3 + F4, (F4 - F3)/2.0, PI*(TSR*LAG))
     &          - LOWPAS(F1 + F2, (F2 - F1)/2.0, PI*(TSR*LAG))
         H(-LAG) = H(LAG)
      END DO
      END
