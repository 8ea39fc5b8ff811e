C     Q holds the first L terms of the power series DVD / DVS.
C     Provenance: repaired. The outer loop's limit, L, is lost.
      SUBROUTINE POLYDV(N, DVS, M, DVD, L, Q)
      IMPLICIT NONE
      INTEGER N, M, L, TERM, LAG
      REAL DVS(N), DVD(M), Q(L)
Cf2py intent(hide) n, m
Cf2py intent(out) q
      DO TERM = 1, L
         Q(TERM) = 0.0
         IF (TERM .LE. M) Q(TERM) = DVD(TERM)
      END DO
C     Long division: the terms after TERM hold the remainder.
      DO TERM = 1, L
         Q(TERM) = Q(TERM)/DVS(1)
         DO LAG = 1, MIN(N - 1, L - TERM)
            Q(TERM+LAG) = Q(TERM+LAG) - Q(TERM)*DVS(LAG+1)
         END DO
      END DO
      END
