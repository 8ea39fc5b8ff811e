C     Writes one trace as SECTION reads it: always 512 values, whatever
C     count NP declares. THYSS and MCGIL repeat these lines.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE WRTRAC(IU, NP, DIST, DT, S)
      IMPLICIT NONE
      INTEGER IU, NP
      REAL DIST, DT, S(512)
      WRITE (IU, '(I5,3F10.4,F20.10)') NP, DIST, 0.0, DT, 1.0
      WRITE (IU, '(8F10.3)') S
      END
