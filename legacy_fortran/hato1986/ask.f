C     Puts a question, and returns the answer's first letter.
C     Provenance: reconstructed. The routine and its wording are ours;
C     the programs ask each question in line.
      SUBROUTINE ASK(TEXT, ANS)
      IMPLICIT NONE
      CHARACTER*(*) TEXT
      CHARACTER*1 ANS
      WRITE (*, '(1X,2A)') TEXT, '? (Y/N)'
      READ (*, '(A1)') ANS
      END
