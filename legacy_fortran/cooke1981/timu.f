C     The normal equations of eq. 9, laid out for GAUSS: A is PRT
C     transposed times PRT, then times DIFF. TRACE sums its diagonal.
C     Provenance: reconstructed. Only its purpose and opening lines
C     survive.
      SUBROUTINE TIMU(PRT, NIMPV, NPARP1, TRACE, DIFF, A)
      IMPLICIT NONE
      INTEGER NIMPV, NPARP1, I, J, K
      REAL PRT(NIMPV,NPARP1), TRACE, DIFF(NIMPV), A(NPARP1+1,NPARP1)
      REAL SUM
Cf2py intent(hide) nimpv, nparp1
Cf2py intent(out) trace, a
      TRACE = 0.0
      DO I = 1, NPARP1
         DO J = 1, NPARP1
            SUM = 0.0
            DO K = 1, NIMPV
               SUM = SUM + PRT(K,I)*PRT(K,J)
            END DO
            A(J,I) = SUM
         END DO
         SUM = 0.0
         DO K = 1, NIMPV
            SUM = SUM + PRT(K,I)*DIFF(K)
         END DO
         A(NPARP1+1,I) = SUM
         TRACE = TRACE + A(I,I)
      END DO
      END
