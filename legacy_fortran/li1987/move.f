C     B is A delayed by ID samples (advanced if ID < 0), then cut or
C     padded with zeros. The two appendices' versions give the same.
C     Provenance: repaired. MINO is read as MIN0.
      SUBROUTINE MOVE(ID, A, LA, B, LB)
      IMPLICIT NONE
      INTEGER ID, LA, LB, I
      REAL A(LA), B(LB)
Cf2py intent(hide) la
Cf2py intent(out) b
      CALL ZERO(B, LB)
      DO I = MAX(ID, 0) + 1, MIN(LA + ID, LB)
         B(I) = A(I-ID)
      END DO
      END
