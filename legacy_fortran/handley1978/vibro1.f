C     Chichinin's Vibrolokator: the cosine transform (FOR14.DAT) of
C     the windowed up-sweep product.
C     Provenance: repaired. See GETPAR and TRANSF.
      PROGRAM VIBRO1
      IMPLICIT NONE
      COMPLEX SWEEP(8192)
      REAL UP(1876), RE(1876), AI(1876), HI, START, PI, ALPHA
      INTEGER NEND, M
      SAVE SWEEP
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      CALL GETDAT(8, NEND+1, UP)
      CALL HANN(NEND+1, UP, START, PI)
      CALL MIRROR(NEND+1, UP, 2**M, SWEEP)
      CALL TRANSF(M, 2**M, SWEEP, RE, AI)
      CALL PUTDAT(14, 1876, RE)
      END
