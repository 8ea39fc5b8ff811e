C     Takes X times U from V: one row operation of the solver.
C     Provenance: repaired. The operator in its one assignment is
C     illegible; elimination needs a minus.
      SUBROUTINE VMXU(V, X, U, N)
      IMPLICIT NONE
      INTEGER N, I
      REAL V(N), X, U(N)
Cf2py intent(hide) n
Cf2py intent(in,out,copy) v
      DO I = 1, N
         V(I) = V(I) - X*U(I)
      END DO
      END
