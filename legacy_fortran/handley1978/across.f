C     Draws Y along nine inches of the paper.
C     Provenance: repaired. The routine is ours. Pen code 0 is read as
C     "stay down".
      SUBROUTINE ACROSS(N, Y)
      IMPLICIT NONE
      INTEGER N, I
      REAL Y(N)
      CALL PLOT(0.0, Y(1), 3)
      DO I = 2, N
         CALL PLOT((I-1)*9.0/N, Y(I), 2)
      END DO
      END
