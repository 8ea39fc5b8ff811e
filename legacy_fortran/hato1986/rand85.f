C     Nearly Gaussian noise of mean AVE and standard deviation SD. Each
C     sample sums twelve uniform numbers; each call starts afresh.
C     Provenance: reconstructed. The text says only "pseudo-Gaussian",
C     so the method and the seed are ours.
      SUBROUTINE RAND85(X, N, AVE, SD)
      IMPLICIT NONE
      INTEGER N, I, J, ISEED
      REAL X(N), AVE, SD, SUM, RAN
      EXTERNAL RAN
Cf2py intent(out) x
      ISEED = 1985
      DO I = 1, N
         SUM = -6.0
         DO J = 1, 12
            SUM = SUM + RAN(ISEED)
         END DO
         X(I) = AVE + SD*SUM
      END DO
      END
