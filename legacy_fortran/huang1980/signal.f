C     A wavelet of T seconds with |N| extrema, after NA zeros, padded to
C     NPTS points and scaled to unit peak. Negative N reverses it (and
C     loses its sign). If THALF > 0 it halves in about THALF seconds.
C     Provenance: repaired. U1 and V1 are one name.
      SUBROUTINE SIGNAL(T, DT, N, V1, NPTS, NA, THALF, S)
      IMPLICIT NONE
      INTEGER N, NPTS, NA, LAST, K
      REAL T, DT, V1, THALF, S(NPTS), SENSE, OMEGA, RATIO, CLOCK, PEAK
Cf2py intent(out) s
      SENSE = REAL(SIGN(1, N))
      N = ABS(N)
      CALL ZERO(NPTS, S)
C     Two sines, of N and N+2 half cycles, whose slopes cancel at both
C     ends.
      OMEGA = REAL(N)*3.14159265/T
      RATIO = (REAL(N) + 2.0)/REAL(N)
      LAST = NA + INT(T/DT + 1.0)
      CLOCK = -DT
      PEAK = 0.0
      DO K = NA + 1, LAST
         CLOCK = CLOCK + DT
         S(K) = SIN(OMEGA*CLOCK) - SIN(RATIO*(OMEGA*CLOCK))/RATIO
         PEAK = MAX(PEAK, S(K))
      END DO
C     The last scaling undoes this one to V1, but for rounding.
      IF (V1 .LT. 0.0001) V1 = 1.0
      DO K = NA + 1, LAST
         S(K) = (V1/PEAK)*S(K)
      END DO
      PEAK = 0.0
      DO K = NA + 1, NPTS
         IF (THALF .GE. 0.0001)
     &      S(K) = S(K)*EXP(-(REAL(K - NA - 1)*DT*0.696/THALF))
         PEAK = MAX(PEAK, ABS(S(K)))
      END DO
      DO K = 1, NPTS
         S(K) = SENSE*S(K)/PEAK
      END DO
      END
