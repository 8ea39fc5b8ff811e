C     Apparent polarity: each peak of the envelope AMPL, with the sign
C     of the trace A there, is held until the next. A peak does not
C     count if the envelope is higher two samples later.
C     Provenance: repaired. An envelope without a peak gives zeros.
      SUBROUTINE POLATY(A, AMPL, NP, POLA)
      IMPLICIT NONE
      INTEGER NP, I
      REAL A(NP), AMPL(NP), POLA(NP), HELD
Cf2py intent(hide) np
Cf2py intent(out) pola
      HELD = 0.0
      DO I = 1, NP
         IF (I .GE. 2 .AND. I .LE. NP - 2) THEN
            IF (AMPL(I) .GT. AMPL(I-1) .AND. AMPL(I) .GE. AMPL(I+1)
     &         .AND. AMPL(I) .GE. AMPL(I+2)) THEN
               HELD = AMPL(I)
               IF (A(I) .LT. 0.0) HELD = -HELD
            END IF
         END IF
         POLA(I) = HELD
      END DO
      END
