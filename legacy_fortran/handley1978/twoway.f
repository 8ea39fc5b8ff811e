C     Sections 2 to 7 of VIBRO2 and NOFILT: both products in, and the
C     two parts of their transform out, before and after weighting.
C     Provenance: repaired. The routine is ours. The cell that LOADUD
C     skips starts at zero.
      SUBROUTINE TWOWAY(HI, NEND, M, START, PI, ALPHA, FILTCO)
      IMPLICIT NONE
      COMPLEX SWEEP(8192)
      REAL UP(1876), DN(1876), HI, START, PI, ALPHA, FILTCO
      INTEGER NEND, M
      SAVE SWEEP
      CALL GETDAT(8, NEND+1, UP)
      CALL GETDAT(9, NEND+1, DN)
      CALL HANN(NEND+1, UP, START, PI)
      CALL HANN(NEND+1, DN, START, PI)
      SWEEP(2**M-NEND-1) = (0.0, 0.0)
      CALL LOADUD(NEND+1, UP, DN, 2**M, SWEEP)
      CALL TRANSF(M, 2**M, SWEEP, UP, DN)
      CALL PUTDAT(14, 1876, UP)
      CALL PUTDAT(15, 1876, DN)
      CALL WEIGHT(HI, NEND, M, ALPHA, FILTCO, UP, DN)
      CALL PUTDAT(16, 1876, UP)
      CALL PUTDAT(17, 1876, DN)
      END
