C     Opens unit IU as FILEn, and starts it with the next title card and
C     the settings that SECTION reads. THYSS and MCGIL repeat these
C     lines for each file.
C     Provenance: repaired. The routine is ours; the steps are legible.
      SUBROUTINE HEADER(IU, X2, XINCH, NX, NSEIS, NFILL)
      IMPLICIT NONE
      INTEGER IU, NX, NSEIS, NFILL
      REAL X2, XINCH
      CHARACTER*50 TITLE
      OPEN (IU, FILE='FILE' // CHAR(ICHAR('0') + MOD(IU, 10)))
      READ (*, '(A50)') TITLE
      WRITE (IU, '(A50)') TITLE
      WRITE (IU, '(3F10.3,I5)') 0.0, X2, XINCH, NX, 0.0, 2.0, 8.0, 20
      WRITE (IU, '(9I5)') NSEIS, 0, 0, 2, 0, 1, 0, 0, NFILL
      WRITE (IU, '(7F10.3)') 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0
      END
