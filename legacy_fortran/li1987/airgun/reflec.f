C     REFL is the sum of the twelve sea-floor reflections (eq. 33), from
C     the first one's sample ID on and relative to its spreading over
C     DIS. A and B are work space, and LA is at most L.
C     Provenance: repaired. A continuation mark was one line too high.
      SUBROUTINE REFLEC(DS, DR, DB, X0, V1, V2, D2, PR2, T,
     &                  F, PHI, C, A, LA, B, L, REFL, DIS, ID)
      IMPLICIT NONE
      INTEGER LA, L, ID, NR, I, J, ID1
      REAL DS, DR, DB, X0, V1, V2, D2, PR2, T, F, PHI, C, DIS
      REAL A(LA), B(L), REFL(L), D(4), ANG(4), R, S1, P2, S2, AMP
Cf2py intent(hide) a, b
Cf2py intent(out) refl, dis, id
      CALL ZERO(REFL, L)
      DO NR = 0, 2
         CALL DISTAN(NR, DS, DR, DB, X0, V1, D, ANG)
         DO J = 1, 4
            CALL AI(ANG(J), V1, V2, 1.02, D2, 0.5, PR2, R, S1, P2, S2)
            CALL WAVE(D(J)/V1, T, F, PHI, C, A, LA, ID1)
            IF (NR .EQ. 0 .AND. J .EQ. 1) THEN
               DIS = D(1)
               ID = ID1
            END IF
            CALL MOVE(ID1 - ID, A, LA, B, L)
            AMP = (-R)**NR*(DIS/D(J))*R
            IF (J .EQ. 2 .OR. J .EQ. 3) AMP = -AMP
            DO I = 1, L
               REFL(I) = REFL(I) + AMP*B(I)
            END DO
         END DO
      END DO
      END
