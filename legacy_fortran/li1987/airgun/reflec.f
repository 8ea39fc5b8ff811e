C     REFL is the sum of the twelve sea-floor reflections (eq. 33), from
C     the first one's sample ID on and relative to its spreading over
C     DIS. A and B are work space, and LA is at most L.
C     Provenance: repaired. A continuation mark was one line too high.
      SUBROUTINE REFLEC(DS, DR, DB, X0, V1, V2, D2, PR2, T,
     &                  F, PHI, C, A, LA, B, L, REFL, DIS, ID)
      IMPLICIT NONE
      INTEGER LA, L, ID, TRIPS, RAY, ONSET, K
      REAL DS, DR, DB, X0, V1, V2, D2, PR2, T, F, PHI, C, DIS
      REAL A(LA), B(L), REFL(L), PATH(4), ANGLE(4), SENSE(4), IDLE(3)
      REAL FLOOR, SIZE
Cf2py intent(hide) a, b
Cf2py intent(out) refl, dis, id
C     Each ghost reverses the pulse.
      DATA SENSE /1.0, -1.0, -1.0, 1.0/
      CALL ZERO(REFL, L)
      DO TRIPS = 0, 2
         CALL DISTAN(TRIPS, DS, DR, DB, X0, V1, PATH, ANGLE)
         DO RAY = 1, 4
            CALL WAVE(PATH(RAY)/V1, T, F, PHI, C, A, LA, ONSET)
            IF (TRIPS .EQ. 0 .AND. RAY .EQ. 1) THEN
               DIS = PATH(RAY)
               ID = ONSET
            END IF
            CALL AI(ANGLE(RAY), V1, V2, 1.02, D2, 0.5, PR2, FLOOR,
     &              IDLE(1), IDLE(2), IDLE(3))
            SIZE = SENSE(RAY)*(-FLOOR)**TRIPS*(DIS/PATH(RAY))*FLOOR
            CALL MOVE(ONSET - ID, A, LA, B, L)
            DO K = 1, L
               REFL(K) = REFL(K) + SIZE*B(K)
            END DO
         END DO
      END DO
      END
