C     A wavelet of T seconds with |N| extrema, after NA zeros, padded to
C     NPTS points and scaled to unit peak. Negative N reverses it (and
C     loses its sign). If THALF > 0 it halves in about THALF seconds.
C     Provenance: repaired. U1 and V1 are one name.
      SUBROUTINE SIGNAL(T, DT, N, V1, NPTS, NA, THALF, S)
      IMPLICIT NONE
      INTEGER N, NPTS, NA, NS, I
      REAL T, DT, V1, THALF, S(NPTS), FACTOR, FM, D, TT, A
Cf2py intent(out) s
      IF (V1 .LT. 0.0001) V1 = 1.0
      FACTOR = 1.0
      IF (N .LT. 0) FACTOR = -1.0
      N = ABS(N)
      CALL ZERO(NPTS, S)
      NS = INT(T/DT + 1.0)
      FM = (REAL(N) + 2.0)/REAL(N)
      D = REAL(N)*3.14159265/T
      TT = -DT
      A = 0.0
      DO I = NA + 1, NA + NS
         TT = TT + DT
         S(I) = SIN(D*TT) - SIN(FM*(D*TT))/FM
         A = MAX(A, S(I))
      END DO
      A = V1/A
      DO I = NA + 1, NA + NS
         S(I) = A*S(I)
      END DO
      IF (THALF .GE. 0.0001) THEN
         DO I = NA + 1, NPTS
            S(I) = S(I)*EXP(-(REAL(I - NA - 1)*DT*0.696/THALF))
         END DO
      END IF
      A = 0.0
      DO I = 1, NPTS
         A = MAX(A, ABS(S(I)))
      END DO
      DO I = 1, NPTS
         S(I) = S(I)*FACTOR/A
      END DO
      END
