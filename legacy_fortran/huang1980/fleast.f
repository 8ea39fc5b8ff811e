C     Subtracts from Y its least-squares straight line in X.
C     Provenance: repaired. Names spelt two ways, and a lost label.
      SUBROUTINE FLEAST(N, X, Y)
      IMPLICIT NONE
      INTEGER N, I
      REAL X(N), Y(N), AN, SUMX, SUMY, SUMXY, SUMXX, A, B
Cf2py intent(hide) n
Cf2py intent(in,out,copy) y
      AN = REAL(N)
      SUMX = 0.0
      SUMY = 0.0
      SUMXY = 0.0
      SUMXX = 0.0
      DO I = 1, N
         SUMX = SUMX + X(I)
         SUMY = SUMY + Y(I)
         SUMXY = SUMXY + X(I)*Y(I)
         SUMXX = SUMXX + X(I)**2
      END DO
      B = (SUMXY - SUMX*SUMY/AN)/(SUMXX - SUMX**2/AN)
      A = SUMY/AN - B*(SUMX/AN)
      DO I = 1, N
         Y(I) = Y(I) - (B*X(I) + A)
      END DO
      END
