C     Claerbout's (1968) recursions between reflection coefficients C,
C     the seismogram R with its source impulse, and the inverse A of the
C     transmitted wave. IOPT = 1: from C. 2: from R. 3: C from A.
C     Provenance: printed.
      SUBROUTINE WIFLE(IOPT, N, C, R, A)
      IMPLICIT NONE
      INTEGER IOPT, N, I, J
      REAL C(N), R(N), A(N), V, E, AL, BE, SAVED
Cf2py intent(hide) n
Cf2py intent(in,out,copy) c, r, a
      A(1) = 1.0
      C(1) = -1.0
      R(1) = 1.0
      V = 1.0
      IF (IOPT .EQ. 3) THEN
         DO I = 1, N
            C(I) = A(I)
         END DO
         DO J = N, 2, -1
            AL = 1.0/(1.0 - C(J)*C(J))
            BE = C(J)*AL
            DO I = 1, (J + 1)/2
               SAVED = AL*C(I) - BE*C(J-I+1)
               C(J-I+1) = AL*C(J-I+1) - BE*C(I)
               C(I) = SAVED
            END DO
            C(J) = -BE/AL
         END DO
         RETURN
      END IF
      DO J = 2, N
         A(J) = 0.0
         IF (IOPT .EQ. 1) THEN
            R(J) = C(J)*V
            V = V*(1.0 - C(J)*C(J))
            DO I = 2, J
               R(J) = R(J) - A(I)*R(J-I+1)
            END DO
         ELSE
            E = 0.0
            DO I = 2, J
               E = E + R(I)*A(J-I+1)
            END DO
            C(J) = E/V
            V = V - E*C(J)
         END IF
         DO I = 1, (J + 1)/2
            SAVED = A(J-I+1) - C(J)*A(I)
            A(I) = A(I) - C(J)*A(J-I+1)
            A(J-I+1) = SAVED
         END DO
      END DO
      END
