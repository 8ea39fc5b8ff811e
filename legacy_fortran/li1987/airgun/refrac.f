C     The head wave from its first sample ID on: the pulse times the
C     coefficient at the critical angle. DIS is its path (eqs. 22, 23
C     and 31).
C     Provenance: printed.
      SUBROUTINE REFRAC(DS, DR, DB, X0, V1, V2, D2, PR2,
     &                  T, F, PHI, C, L, REFR, DIS, ID)
      IMPLICIT NONE
      INTEGER L, ID, I
      REAL DS, DR, DB, X0, V1, V2, D2, PR2, T, F, PHI, C, REFR(L), DIS
      REAL ALPHA, R0, S1, P2, S2, ALONG, ZS, ZR
Cf2py intent(out) refr, dis, id
      ALPHA = ASIN(V1/V2)
      CALL AI(ASIND(V1/V2), V1, V2, 1.02, D2, 0.5, PR2, R0, S1, P2, S2)
      ALONG = X0 - (DB - DS)*TAN(ALPHA) - (DB - DR)*TAN(ALPHA)
      ZS = (DB - DS)/COS(ALPHA)
      ZR = (DB - DR)/COS(ALPHA)
      DIS = ALONG + ZS + ZR
      CALL WAVE(ALONG/V2 + (ZS + ZR)/V1, T, F, PHI, C, REFR, L, ID)
      DO I = 1, L
         REFR(I) = REFR(I)*R0
      END DO
      END
