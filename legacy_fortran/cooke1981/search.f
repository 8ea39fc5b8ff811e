C     Seeks the damping with the least misfit, from START down to
C     FINISH. Of four values, the one furthest from the best gives way
C     to a new one beside it, until their errors agree within BIAS,
C     they lie within a factor SHALO, or eight have been replaced.
C     Provenance: reconstructed. The two ends, a geometric step between
C     them and the two constants survive. How the constants are used,
C     and the refinement, are ours.
      SUBROUTINE SEARCH(FINISH, START, EBEST, PBEST, A, NPARP1, NPARAM,
     &   LBOUND, P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW, SETS)
      IMPLICIT NONE
      INTEGER NPARP1, NPARAM, LBOUND, NINTS, NIMPV, NPM, NWAVE, ISW(5)
      INTEGER ITER, INEW, I, K
      REAL FINISH, START, EBEST, PBEST(5*NINTS+7), A(NPARP1+1,NPARP1)
      REAL P(5*NINTS+7), OBSDAT(NIMPV), WAVE(NWAVE), SETS(5)
      REAL CK(4), ER(4), DEL, EMAX, BIAS, SHALO
      PARAMETER (BIAS = 1.05, SHALO = 3.0)
Cf2py intent(hide) nimpv, nwave
Cf2py integer intent(hide), depend(a) :: nparp1 = shape(a,1)
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(in,out) ebest
Cf2py intent(out) pbest
      IF (FINISH .GE. START) STOP 'FINISH.GE.START'
      CALL MOVE(5*NINTS + 7, P, PBEST)
      DEL = 10.0**(LOG10(FINISH/START)/3.0)
      CK(1) = START
      CK(2) = START*DEL
      CK(3) = CK(2)*DEL
      CK(4) = FINISH
      DO I = 1, 4
         CALL EERMS(EBEST, ER(I), CK(I), PBEST, A, NPARP1, NPARAM,
     &      LBOUND, P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW,
     &      SETS)
      END DO
      DO ITER = 1, 8
         K = 1
         EMAX = ER(1)
         DO I = 2, 4
            IF (ER(I) .LT. ER(K)) K = I
            EMAX = MAX(EMAX, ER(I))
         END DO
         IF (EMAX .LE. BIAS*ER(K) .OR. CK(1) .LT. SHALO*CK(4)) RETURN
         IF (K .GT. 2) THEN
            DO I = 1, 3
               CK(I) = CK(I+1)
               ER(I) = ER(I+1)
            END DO
            K = K - 1
         END IF
         INEW = 2
         IF (K .EQ. 3 .OR. (K .EQ. 2 .AND. ER(3) .LT. ER(1))) INEW = 3
         DO I = 4, INEW + 1, -1
            CK(I) = CK(I-1)
            ER(I) = ER(I-1)
         END DO
         CK(INEW) = SQRT(CK(INEW-1)*CK(INEW+1))
         CALL EERMS(EBEST, ER(INEW), CK(INEW), PBEST, A, NPARP1, NPARAM,
     &      LBOUND, P, NINTS, OBSDAT, NIMPV, NPM, WAVE, NWAVE, ISW,
     &      SETS)
      END DO
      END
