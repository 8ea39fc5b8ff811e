C     Modulus AMP and argument PHZ of RE + i XIM. The negative real axis
C     has the argument -pi.
C     Provenance: printed.
      SUBROUTINE POLAR(L, RE, XIM, AMP, PHZ)
      IMPLICIT NONE
      INTEGER L, I
      REAL RE(L), XIM(L), AMP(L), PHZ(L), PI
      PARAMETER (PI = 3.14159265)
Cf2py intent(hide) l
Cf2py intent(out) amp, phz
      DO I = 1, L
         AMP(I) = SQRT(RE(I)**2 + XIM(I)**2)
         IF (RE(I) .GT. 0.0) THEN
            PHZ(I) = ATAN(XIM(I)/RE(I))
         ELSE IF (RE(I) .LT. 0.0 .AND. XIM(I) .GT. 0.0) THEN
            PHZ(I) = ATAN(XIM(I)/RE(I)) + PI
         ELSE IF (RE(I) .LT. 0.0) THEN
            PHZ(I) = ATAN(XIM(I)/RE(I)) - PI
         ELSE IF (XIM(I) .NE. 0.0) THEN
            PHZ(I) = SIGN(PI/2.0, XIM(I))
         ELSE
            PHZ(I) = 0.0
         END IF
      END DO
      END
