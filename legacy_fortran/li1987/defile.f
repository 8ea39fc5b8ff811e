C     Connects unit IUN to FOR00n.DAT, as the VAX did by itself at the
C     first WRITE.
C     Provenance: reconstructed. A service of the operating system.
      SUBROUTINE DEFILE(IUN)
      IMPLICIT NONE
      INTEGER IUN
      CHARACTER*10 NAME
      WRITE (NAME, '(A,I3.3,A)') 'FOR', IUN, '.DAT'
      OPEN (IUN, FILE=NAME, STATUS='REPLACE')
      END
