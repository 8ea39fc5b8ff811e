C     Correlates X with F, whose time zero is F(LEAD+1), and scales the
C     result, left in X, to a root mean square of 1.
C     Provenance: repaired. The routine is ours, from four calls that
C     HOPREP and HODCON repeat.
      SUBROUTINE SLIDE(X, N, F, LF, LEAD)
      IMPLICIT NONE
      INTEGER N, LF, LEAD
      REAL X(N), F(LF), WORK(2048)
      CALL ZERO85(WORK, N + LF - 1)
      CALL MOVE85(X, WORK(LEAD+1), N)
      CALL CORR85(WORK, N + LF - 1, F, LF, X, N)
      CALL NORM85(X, N, 1, N, 1)
      END
