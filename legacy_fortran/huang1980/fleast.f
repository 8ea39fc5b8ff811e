C     Subtracts from Y its least-squares straight line in X.
C     Provenance: repaired. Names spelt two ways, and a lost label.
      SUBROUTINE FLEAST(N, X, Y)
      IMPLICIT NONE
      INTEGER N, K
      REAL X(N), Y(N), GRAM(2), RIGHT(2), COUNT, SLOPE, OFFSET
Cf2py intent(hide) n
Cf2py intent(in,out,copy) y
C     The normal equations are
C        COUNT  *OFFSET + GRAM(1)*SLOPE = RIGHT(1)
C        GRAM(1)*OFFSET + GRAM(2)*SLOPE = RIGHT(2)
      COUNT = REAL(N)
      CALL ZERO(2, GRAM)
      CALL ZERO(2, RIGHT)
      DO K = 1, N
         GRAM(1) = GRAM(1) + X(K)
         GRAM(2) = GRAM(2) + X(K)*X(K)
         RIGHT(1) = RIGHT(1) + Y(K)
         RIGHT(2) = RIGHT(2) + X(K)*Y(K)
      END DO
      SLOPE = (RIGHT(2) - GRAM(1)*RIGHT(1)/COUNT)
     &   /(GRAM(2) - GRAM(1)*GRAM(1)/COUNT)
      OFFSET = RIGHT(1)/COUNT - SLOPE*(GRAM(1)/COUNT)
      DO K = 1, N
         Y(K) = Y(K) - (SLOPE*X(K) + OFFSET)
      END DO
      END
