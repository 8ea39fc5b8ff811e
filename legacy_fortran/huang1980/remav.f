C     Subtracts from Y its mean, AVERAG.
C     Provenance: repaired. The scan spells it REMAU, and one copy has
C     lost a label.
      SUBROUTINE REMAV(LY, Y, AVERAG)
      IMPLICIT NONE
      INTEGER LY, T
      REAL Y(LY), AVERAG
Cf2py intent(hide) ly
Cf2py intent(in,out,copy) y
Cf2py intent(out) averag
      AVERAG = 0.0
      DO T = 1, LY
         AVERAG = AVERAG + Y(T)
      END DO
      AVERAG = AVERAG/LY
      DO T = 1, LY
         Y(T) = Y(T) - AVERAG
      END DO
      END
