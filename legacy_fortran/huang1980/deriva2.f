C     D is the slope of F at spacing H, from least-squares parabolas
C     through five points, or four at the ends.
C     Provenance: repaired. The signs of the last two points follow
C     HUANG's copy; MCGIL's has lost them.
      SUBROUTINE DERIVA2(F, N, H, D)
      IMPLICIT NONE
      INTEGER N, I
      REAL F(N), H, D(N)
Cf2py intent(hide) n
Cf2py check(n>=4) n
Cf2py intent(out) d
      D(1) = (-21.*F(1) + 13.*F(2) + 17.*F(3) - 9.*F(4))/(20.*H)
      D(2) = (-11.*F(1) + 3.*F(2) + 7.*F(3) + F(4))/(20.*H)
      DO I = 3, N - 2
         D(I) = (-2.*F(I-2) - F(I-1) + F(I+1) + 2.*F(I+2))/(10.*H)
      END DO
      D(N-1) = -(-11.*F(N) + 3.*F(N-1) + 7.*F(N-2) + F(N-3))/(20.*H)
      D(N) = -(-21.*F(N) + 13.*F(N-1) + 17.*F(N-2) - 9.*F(N-3))/(20.*H)
      END
