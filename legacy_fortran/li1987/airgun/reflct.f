C     As REFLEC, for the twelve reflections from the base of DE metres
C     of sediment (eqs. 24-30, 32 and 34). AI gives magnitudes, so the
C     sign is taken from the impedances.
C     Provenance: repaired. The heading was marked as a comment, and one
C     array is spelt two ways.
      SUBROUTINE REFLCT(DS, DR, DB, DE, X0, V1, V2, V3, D2, D3, PR2,
     &                  PR3, T, F, PHI, C, A, LA, B, L, REFL, DIS, ID)
      IMPLICIT NONE
      INTEGER LA, L, ID, RAY, TRIPS, ATSRC, ATREC, ONSET, K
      REAL DS, DR, DB, DE, X0, V1, V2, V3, D2, D3, PR2, PR3, T, F, PHI
      REAL C, DIS, A(LA), B(L), REFL(L)
      REAL SENSE, DEPTH, UPPER, LOWER, WATER, MUD, FLOOR, BASE, SIZE
      REAL IDLE(3)
Cf2py intent(hide) a, b
Cf2py intent(out) refl, dis, id
      SENSE = 1.0
      IF (V3*D3 .LT. V2*D2) SENSE = -1.0
      CALL ZERO(REFL, L)
      DO RAY = 0, 11
C        TRIPS counts extra round trips in the water. ATSRC and ATREC
C        are 1 for a ghost at that end, and otherwise -1.
         TRIPS = RAY/4
         ATSRC = 2*MOD(RAY, 2) - 1
         ATREC = 2*MOD(RAY/2, 2) - 1
         DEPTH = 2*(TRIPS+1)*DB + ATSRC*DS + ATREC*DR
C        The search for the two angles starts from a straight ray.
         CALL ANGUL(DEPTH, DE, X0, V1, V2, ATAND(X0/(DEPTH + 2*DE)),
     &              UPPER, LOWER)
         WATER = DEPTH/COSD(UPPER)
         MUD = 2*DE/COSD(LOWER)
         CALL WAVE(WATER/V1 + MUD/V2, T, F, PHI, C, A, LA, ONSET)
         IF (RAY .EQ. 0) THEN
            DIS = WATER + MUD
            ID = ONSET
         END IF
         CALL AI(UPPER, V1, V2, 1.02, D2, 0.5, PR2, FLOOR,
     &           IDLE(1), IDLE(2), IDLE(3))
         CALL AI(LOWER, V2, V3, D2, D3, PR2, PR3, BASE,
     &           IDLE(1), IDLE(2), IDLE(3))
C        Through the floor twice and off the base; then the ghosts,
C        the round trips and the spreading.
         SIZE = (SENSE*(1 - FLOOR)*(1 + FLOOR)*BASE)
     &        *(ATSRC*ATREC*(-FLOOR)**TRIPS*(DIS/(WATER + MUD)))
         CALL MOVE(ONSET - ID, A, LA, B, L)
         DO K = 1, L
            REFL(K) = REFL(K) + SIZE*B(K)
         END DO
      END DO
      END
