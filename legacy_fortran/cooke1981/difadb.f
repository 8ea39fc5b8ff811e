C     Moves boundary I by one sample if its correction passes TRIP(I)
C     and no interval vanishes. A correction that reverses the last,
C     DIFSAV(I), must also outweigh it, so that it cannot oscillate.
C     Provenance: reconstructed. Fragments survive, which seem to set a
C     trip level to BNDTRP or to a mean of two sizes. The step of one
C     sample is from the text, and the rule for reversals is ours.
      SUBROUTINE DIFADB(DIFF, NPARAM, DTOB, TRIP, DIFSAV, BNDTRP)
      IMPLICIT NONE
      INTEGER NPARAM, I
      REAL DIFF(NPARAM), DTOB(NPARAM+1), TRIP(NPARAM), DIFSAV(NPARAM)
      REAL BNDTRP, AVG, AVG2, ABOVE, TEMP
Cf2py integer intent(hide), depend(diff) :: nparam = len(diff)
Cf2py intent(in,out,copy) dtob, difsav
Cf2py intent(out) trip
      ABOVE = 0.0
      DO I = 1, NPARAM
         AVG = ABS(DIFF(I))
         AVG2 = ABS(DIFSAV(I))
         TRIP(I) = BNDTRP
         IF (DIFF(I)*DIFSAV(I) .LT. 0.0)
     &      TRIP(I) = MAX(BNDTRP, (AVG + AVG2)/2.0)
         TEMP = DTOB(I) + SIGN(1.0, DIFF(I))
         IF (AVG .GT. TRIP(I) .AND. TEMP .GT. ABOVE
     &      .AND. TEMP .LT. DTOB(I+1)) DTOB(I) = TEMP
         ABOVE = DTOB(I)
         DIFSAV(I) = DIFF(I)
      END DO
      END
