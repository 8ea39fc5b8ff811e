C     Samples the intervals. Interval I ends at sample DTOB(I), or the
C     last, and starts at FIMPV(I). It rises by FIMPV(NINTS+I-1) a
C     sample, or by RMP1 if it is the first.
C     Provenance: repaired. The lines that set the loop's ends are lost.
      SUBROUTINE CRTRMP(OUTPUT, NIMPV, DTOB, FIMPV, NINTS, RMP1)
      IMPLICIT NONE
      INTEGER NIMPV, NINTS, NTOTIM, ISTART, IEND, I, J
      REAL OUTPUT(NIMPV), DTOB(NINTS), FIMPV(2*NINTS-1), RMP1, RAMP
Cf2py intent(hide) nints
Cf2py intent(out) output
      NTOTIM = 1
      DO I = 1, NINTS
         OUTPUT(NTOTIM) = FIMPV(I)
         NTOTIM = NTOTIM + 1
         ISTART = NTOTIM
         IEND = INT(DTOB(I))
         IF (I .EQ. NINTS) IEND = NIMPV
         RAMP = FIMPV(NINTS+I-1)
         IF (I .EQ. 1) RAMP = RMP1
         DO J = ISTART, IEND
            OUTPUT(NTOTIM) = OUTPUT(NTOTIM-1) + RAMP
            NTOTIM = NTOTIM + 1
         END DO
      END DO
      END
