C     Reads N samples from the first field of a file (IFORM 1) or the
C     second (2). The ISTART-1 skips take two numbers each, and so two
C     lines of a file that has only one column.
C     Provenance: repaired. The routine is ours, from loops that the
C     programs repeat.
      SUBROUTINE RDFIL(NAME, X, N, IFORM, ISTART)
      IMPLICIT NONE
      CHARACTER*(*) NAME
      INTEGER N, IFORM, ISTART, I
      REAL X(N), A, B
      OPEN (10, FILE=NAME, STATUS='OLD')
      DO I = 1, ISTART - 1
         READ (10, *) A, B
      END DO
      DO I = 1, N
         IF (IFORM .EQ. 1) READ (10, '(1X,F15.7)') X(I)
         IF (IFORM .EQ. 2) READ (10, '(16X,F15.7)') X(I)
      END DO
      CLOSE (10)
      END
