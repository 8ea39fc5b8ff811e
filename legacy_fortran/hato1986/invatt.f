C     Time-variant inverse attenuation of X into Y, with a new filter
C     of LENGA points for every sample.
C     Provenance: repaired. The routine is ours: it is HOAFIL's main
C     loop, set apart so that it can be called without files.
      SUBROUTINE INVATT(X, Y, LENG, DELT, LENGA, VEL, ALFA)
      IMPLICIT NONE
      INTEGER LENG, LENGA, I
      REAL X(LENG), Y(LENG), DELT, VEL, ALFA, AFILT(513), IFILT(513)
Cf2py intent(hide) leng
Cf2py intent(out) y
Cf2py check(lenga <= 513) lenga
      DO I = 1, LENG
         CALL ATTEN86(AFILT, DELT, LENGA, (I - 1)*DELT, VEL, ALFA, 1)
         CALL WTRAN86(AFILT, IFILT, LENGA, 1, 0.0)
         CALL MNORM86(AFILT, LENGA, IFILT, LENGA)
         CALL PCONV86(X, LENG, I, IFILT, LENGA, Y(I))
      END DO
      END
