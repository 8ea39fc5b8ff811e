C     One question at the terminal, and its free-format answer.
C     Provenance: printed.
      SUBROUTINE ASK(PROMPT, VALUE)
      IMPLICIT NONE
      CHARACTER*(*) PROMPT
      REAL VALUE
      WRITE (*, '(1X,2A)') PROMPT, '='
      READ (*, *) VALUE
      END
