C     As REFLEC, for the twelve reflections from the base of DE metres
C     of sediment (eqs. 24-30, 32 and 34). AI gives magnitudes, so the
C     sign is taken from the impedances.
C     Provenance: repaired. AG0 and AGO are one array.
      SUBROUTINE REFLCT(DS, DR, DB, DE, X0, V1, V2, V3, D2, D3, PR2,
     &                  PR3, T, F, PHI, C, A, LA, B, L, REFL, DIS, ID)
      IMPLICIT NONE
      INTEGER LA, L, ID, NR, I, J, ID1
      REAL DS, DR, DB, DE, X0, V1, V2, V3, D2, D3, PR2, PR3, T, F, PHI
      REAL C, DIS, A(LA), B(L), REFL(L), DW(4), AG0, AG1, AG2, R1, R2
      REAL S1, P2, S2, POLAR, DIST1, DIST2, AMP
Cf2py intent(hide) a, b
Cf2py intent(out) refl, dis, id
      CALL ZERO(REFL, L)
      POLAR = 1.0
      IF (V3*D3 - V2*D2 .LT. 0.0) POLAR = -1.0
      DO NR = 0, 2
         DW(1) = 2*(NR+1)*DB - DS - DR
         DW(2) = 2*(NR+1)*DB + DS - DR
         DW(3) = 2*(NR+1)*DB - DS + DR
         DW(4) = 2*(NR+1)*DB + DS + DR
         DO J = 1, 4
            AG0 = ATAND(X0/(DW(J) + 2*DE))
            CALL ANGUL(DW(J), DE, X0, V1, V2, AG0, AG1, AG2)
            CALL AI(AG1, V1, V2, 1.02, D2, 0.5, PR2, R1, S1, P2, S2)
            CALL AI(AG2, V2, V3, D2, D3, PR2, PR3, R2, S1, P2, S2)
            DIST1 = DW(J)/COSD(AG1)
            DIST2 = 2*DE/COSD(AG2)
            CALL WAVE(DIST1/V1 + DIST2/V2, T, F, PHI, C, A, LA, ID1)
            IF (NR .EQ. 0 .AND. J .EQ. 1) THEN
               DIS = DIST1 + DIST2
               ID = ID1
            END IF
            CALL MOVE(ID1 - ID, A, LA, B, L)
            AMP = (-R1)**NR*(DIS/(DIST1 + DIST2))
            IF (J .EQ. 2 .OR. J .EQ. 3) AMP = -AMP
            AMP = POLAR*(1 - R1)*(1 + R1)*R2*AMP
            DO I = 1, L
               REFL(I) = REFL(I) + AMP*B(I)
            END DO
         END DO
      END DO
      END
