C     Samples the intervals. Interval I ends at sample DTOB(I), or the
C     last, and starts at FIMPV(I). It rises by FIMPV(NINTS+I-1) a
C     sample, or by RMP1 if it is the first.
C     Provenance: repaired. Most lines are garbled, and those that set
C     the loop's ends are lost. A branch for an interval of no length,
C     which is barely legible, is left out.
      SUBROUTINE CRTRMP(OUTPUT, NIMPV, DTOB, FIMPV, NINTS, RMP1)
      IMPLICIT NONE
      INTEGER NIMPV, NINTS, LAYER, TOP, BASE, T
      REAL OUTPUT(NIMPV), DTOB(NINTS), FIMPV(2*NINTS-1), RMP1, SLOPE
Cf2py intent(hide) nints
Cf2py intent(out) output
      TOP = 1
      DO LAYER = 1, NINTS
         BASE = NIMPV
         IF (LAYER .LT. NINTS) BASE = INT(DTOB(LAYER))
         SLOPE = RMP1
         IF (LAYER .GT. 1) SLOPE = FIMPV(NINTS+LAYER-1)
         OUTPUT(TOP) = FIMPV(LAYER)
         DO T = TOP + 1, BASE
            OUTPUT(T) = OUTPUT(T-1) + SLOPE
         END DO
         TOP = MAX(TOP, BASE) + 1
      END DO
      END
