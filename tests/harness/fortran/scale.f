      PROGRAM SCALE
      READ (5, *) X
      IF (X .LT. 0.) STOP 'NEGATIVE'
      OPEN (7, FILE='FACTOR', STATUS='OLD')
      READ (7, *) C
      WRITE (6, '(F8.3)') C*X
      OPEN (8, FILE='OUT')
      WRITE (8, '(A, F8.3)') 'Y =', C*X
      END
