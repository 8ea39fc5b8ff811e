C     The seismogram C (NP points) of NOL layers: their N-point response
C     R, with all multiples, convolved with the wavelet S (NPTS points).
C     The base of the last layer reflects with whatever RCOEF(NOL) held.
C     Provenance: repaired. The sign of RCOEF follows eq. 1-1, and an
C     interface beyond the end of C2 is skipped.
      SUBROUTINE SYNTH(C2, TK, THICK, VEL, TZ, RCOEF, DENS, Z, N, R,
     &   SLNGTH, DELTAT, NEXT, S, C, NPTS, NP, NOL)
      IMPLICIT NONE
      INTEGER N, NEXT, NPTS, NP, NOL, I, K
      REAL C2(520), TK(NOL), THICK(NOL), VEL(NOL), TZ(NOL), RCOEF(NOL)
      REAL DENS(NOL), Z(520), R(520), SLNGTH, DELTAT, S(50), C(520)
      REAL UPPER, LOWER, TIME, V1
      EXTERNAL SIGNAL
Cf2py intent(hide) c2, tk, tz, z, nol
Cf2py intent(out) rcoef, r, s, c, npts, np
Cf2py check(n<=520) n
      CALL ZERO(N, C2)
      DO I = 1, NOL - 1
         UPPER = VEL(I)*DENS(I)
         LOWER = VEL(I+1)*DENS(I+1)
         RCOEF(I) = (LOWER - UPPER)/(LOWER + UPPER)
      END DO
      TIME = 0.0
      DO I = 1, NOL
         TK(I) = 2.0*(THICK(I)/VEL(I))
         TIME = TIME + TK(I)
         TZ(I) = TIME
         IF (TZ(I)/DELTAT .LT. 521.0) THEN
            K = INT(TZ(I)/DELTAT)
            C2(K) = RCOEF(I)
         END IF
      END DO
      CALL WIFLE(1, N, C2, R, Z)
      R(1) = 0.0
      NPTS = INT(SLNGTH/DELTAT + 1.0)
      V1 = 1.0
      CALL SIGNAL(SLNGTH, DELTAT, NEXT, V1, NPTS, 0, 0.0, S)
      CALL FOLD(N, R, NPTS, S, NP, C)
      END
