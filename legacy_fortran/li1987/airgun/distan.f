C     Lengths and angles of the sea-floor reflection with NR multiples:
C     plain, with the source ghost, the receiver ghost, and both
C     (eqs. 13-20). V is idle.
C     Provenance: printed.
      SUBROUTINE DISTAN(NR, DS, DR, DB, X0, V, D, ANG)
      IMPLICIT NONE
      INTEGER NR, J
      REAL DS, DR, DB, X0, V, D(4), ANG(4), Z(4)
Cf2py intent(out) d, ang
      Z(1) = 2.0*(NR+1)*DB - DS - DR
      Z(2) = 2.0*(NR+1)*DB + DS - DR
      Z(3) = 2.0*(NR+1)*DB - DS + DR
      Z(4) = 2.0*(NR+1)*DB + DS + DR
      DO J = 1, 4
         D(J) = SQRT(X0*X0 + Z(J)**2)
         ANG(J) = ATAND(X0/Z(J))
      END DO
      END
