C     Writes a line to the terminal.
C     Provenance: printed. The wording of the questions is ours.
      SUBROUTINE SAY(TEXT)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      WRITE (*, '(1X,A)') TEXT
      END
