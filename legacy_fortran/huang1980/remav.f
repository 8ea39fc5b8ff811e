C     Subtracts from Y its mean, AVERAG.
C     Provenance: repaired. A lost label.
      SUBROUTINE REMAV(LY, Y, AVERAG)
      IMPLICIT NONE
      INTEGER LY, I
      REAL Y(LY), AVERAG, S
Cf2py intent(hide) ly
Cf2py intent(in,out,copy) y
Cf2py intent(out) averag
      S = 0.0
      DO I = 1, LY
         S = S + Y(I)
      END DO
      AVERAG = S/REAL(LY)
      DO I = 1, LY
         Y(I) = Y(I) - AVERAG
      END DO
      END
