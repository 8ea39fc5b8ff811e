C     CC is the normalised crosscorrelation of X with Y that is largest
C     in size, and ISHIFT its lag, positive if X is the later. CCFIX is
C     the value at lag IFIX. All are zero if X or Y is dead.
C     Provenance: reconstructed. From appendix C and the calls.
      SUBROUTINE SIMLR86(CC, ISHIFT, CCFIX, IFIX, X, LX, Y, LY)
      IMPLICIT NONE
      INTEGER ISHIFT, IFIX, LX, LY, LAG, J
      REAL CC, CCFIX, X(LX), Y(LY), XX(1), YY(1), SUM
Cf2py intent(hide) lx, ly
Cf2py intent(out) cc, ishift, ccfix
      CC = 0.0
      CCFIX = 0.0
      ISHIFT = 0
      CALL CORR85(X, LX, X, LX, XX, 1)
      CALL CORR85(Y, LY, Y, LY, YY, 1)
      IF (XX(1) .EQ. 0.0 .OR. YY(1) .EQ. 0.0) RETURN
      DO LAG = 1 - LY, LX - 1
         SUM = 0.0
         DO J = MAX(1, 1 - LAG), MIN(LY, LX - LAG)
            SUM = SUM + X(J+LAG)*Y(J)
         END DO
         SUM = SUM/(SQRT(XX(1))*SQRT(YY(1)))
         IF (LAG .EQ. IFIX) CCFIX = SUM
         IF (ABS(SUM) .GT. ABS(CC)) THEN
            CC = SUM
            ISHIFT = LAG
         END IF
      END DO
      END
