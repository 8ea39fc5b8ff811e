C     Connects unit IUN to FOR00n.DAT, as a VAX does by itself at the
C     first WRITE.
C     Provenance: reconstructed. The listings write to units that they
C     never open. The thesis names no computer: we infer a VAX from its
C     dialect.
      SUBROUTINE DEFILE(IUN)
      IMPLICIT NONE
      INTEGER IUN
      CHARACTER*10 NAME
      WRITE (NAME, '(A,I3.3,A)') 'FOR', IUN, '.DAT'
      OPEN (IUN, FILE=NAME, STATUS='REPLACE')
      END
