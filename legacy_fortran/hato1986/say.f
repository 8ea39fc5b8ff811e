C     Writes a line to the terminal.
C     Provenance: reconstructed. The routine is ours, like the wording
C     of every question.
      SUBROUTINE SAY(TEXT)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      WRITE (*, '(1X,A)') TEXT
      END
