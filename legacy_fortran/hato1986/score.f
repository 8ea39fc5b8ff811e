C     Prints how near X is to the desired output DREF.
C     Provenance: repaired. The routine and its formats are ours. Each
C     branch of HODCON makes these two calls.
      SUBROUTINE SCORE(X, DREF, N)
      IMPLICIT NONE
      INTEGER N, ISHIFT
      REAL X(N), DREF(N), CC, CCFIX, DEVI
      CALL SIMLR86(CC, ISHIFT, CCFIX, 0, X, N, DREF, N)
      CALL DEVI85(DEVI, X, DREF, N)
      WRITE (*, '(A,F14.7)') ' RMS ERROR = ', DEVI
      WRITE (*, '(A,F10.7,A,I5)') ' CC VALUE = ', CC, ' ISHIFT = ',
     &   ISHIFT
      END
