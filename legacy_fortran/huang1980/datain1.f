C     D is the Berlage pulse of eq. 3-12 at the times T, which are H
C     apart and zero at sample 21.
C     Provenance: printed.
      SUBROUTINE DATAIN1(NPT2, D, H, T)
      IMPLICIT NONE
      INTEGER NPT2, I
      REAL D(NPT2), H, T(NPT2)
Cf2py intent(out) d, t
      DO I = 1, NPT2
         T(I) = H*REAL(I - 21)
         D(I) = 0.0
         IF (I .GE. 21) D(I) =
     &      T(I)**2*EXP(2.0 - 2.0*T(I))*SIN(2.0*3.14159265*T(I))
      END DO
      END
