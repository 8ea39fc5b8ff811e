C     Scales X to 1 by the root mean square (MODE 1), the first sample
C     (2) or the largest size (3) in X(I1..I2). A scale of zero leaves
C     X alone.
C     Provenance: reconstructed. From the calls and the names IRMS,
C     IFIRST and IMAX.
      SUBROUTINE NORM85(X, N, I1, I2, MODE)
      IMPLICIT NONE
      INTEGER N, I1, I2, MODE, I
      REAL X(N), DIV
Cf2py intent(hide) n
Cf2py intent(in,out,copy) x
      DIV = 0.0
      DO I = I1, I2
         IF (MODE .EQ. 1) DIV = DIV + X(I)*X(I)
         IF (MODE .EQ. 3) DIV = MAX(DIV, ABS(X(I)))
      END DO
      IF (MODE .EQ. 1) DIV = SQRT(DIV/REAL(I2 - I1 + 1))
      IF (MODE .EQ. 2) DIV = X(I1)
      IF (DIV .EQ. 0.0) RETURN
      DO I = 1, N
         X(I) = X(I)/DIV
      END DO
      END
