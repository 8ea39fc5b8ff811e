C     One question at the terminal, and its free-format answer.
C     Provenance: repaired. The routine is ours. The listings read with
C     a format of no width, and leave the prompt's line open.
      SUBROUTINE ASK(PROMPT, VALUE)
      IMPLICIT NONE
      CHARACTER*(*) PROMPT
      REAL VALUE
      WRITE (*, '(1X,2A)') PROMPT, '='
      READ (*, *) VALUE
      END
