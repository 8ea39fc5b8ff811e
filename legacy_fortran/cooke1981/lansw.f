C     Asks QUERY, and reads and echoes a yes (1) or a no (0).
C     Provenance: repaired. The argument and the echo are ours. The
C     listing reads two letters and asks again after a bad answer; here
C     one is read, which is checked before the program starts.
      INTEGER FUNCTION LANSW(QUERY)
      IMPLICIT NONE
      CHARACTER*(*) QUERY
      CHARACTER*1 ANS
      READ (5, '(A1)') ANS
      LANSW = 0
      IF (ANS .EQ. 'Y') LANSW = 1
      WRITE (6, '(1X,A,1X,A1)') QUERY, ANS
      END
