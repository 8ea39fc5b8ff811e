C     Puts the wavelet F on X and scales X to a root mean square of 1.
C     A zero-phase wavelet (ITYPE 0) is centred, and correlated; any
C     other is causal, and convolved.
C     Provenance: repaired. The routine is ours, from what HOPREP does
C     for k and for i.
      SUBROUTINE PUTWAV(X, N, F, LF, ITYPE)
      IMPLICIT NONE
      INTEGER N, LF, ITYPE
      REAL X(N), F(LF), WORK(600)
      IF (ITYPE .EQ. 0) THEN
         CALL SLIDE(X, N, F, LF, LF/2)
      ELSE
         CALL MOVE85(X, WORK, N)
         CALL CONV85(WORK, N, F, LF, X, N)
         CALL NORM85(X, N, 1, N, 1)
      END IF
      END
