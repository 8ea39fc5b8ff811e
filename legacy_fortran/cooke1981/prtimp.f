C     The columns of A are the trace's derivatives by FIMPV(2) to
C     FIMPV(NPARAM+1), from a 10% difference, and then by whichever of
C     phase, scale, linear scale and wavelet ISW asks for. A column is
C     zero where IFIX is set. INVER describes P, ISW and SETS.
C     Provenance: reconstructed. Most steps can be made out, but the
C     factor 1.1 is scanned as a sum. IFIX is ours: it stands for tests,
C     marked as comments, that skip chosen layers.
      SUBROUTINE PRTIMP(A, SEISIG, NPM, NPARAM, NPARP1, NIMPV, SEISAV,
     &   WAVE, NWAVE, P, NINTS, IFIX, ISW, SETS)
      IMPLICIT NONE
      INTEGER NPM, NPARAM, NPARP1, NIMPV, NWAVE, NINTS, I, J, JJ, IJ
      INTEGER IFIX(2*NINTS-1), ISW(5)
      REAL A(NIMPV,NPARP1), SEISIG(NIMPV), SEISAV(NIMPV), WAVE(NWAVE)
      REAL P(5*NINTS+7), SETS(5), FIMPV(2*NINTS-1), WAP(8), PHOLD
      REAL IMPED(NIMPV), SEISIC(NIMPV), WORK(NIMPV)
Cf2py intent(hide) nimpv, nwave
Cf2py integer intent(hide), depend(p) :: nints = (len(p)-7)/5
Cf2py intent(out) a
      CALL MOVE(2*NINTS - 1, P(3*NINTS+1), FIMPV)
      CALL MOVE(8, P(5*NINTS), WAP)
      DO I = 1, NPARAM
         JJ = I + 1
         IF (IFIX(JJ) .NE. 0) THEN
            CALL ZERO(NIMPV, A(1,I))
         ELSE
            PHOLD = FIMPV(JJ)
            FIMPV(JJ) = FIMPV(JJ)*1.1
            CALL CRTRMP(IMPED, NIMPV, P, FIMPV, NINTS, SETS(2))
            CALL FWRD(IMPED, NIMPV, NPM, SEISIC, WORK, WAVE, NWAVE,
     &         WAP(7), WAP(8))
            DO J = 1, NIMPV
               A(J,I) = (SEISIC(J) - SEISIG(J))/(FIMPV(JJ) - PHOLD)
            END DO
            FIMPV(JJ) = PHOLD
         END IF
      END DO
      IJ = NPARAM
      IF (ISW(1) .NE. 0) THEN
         IJ = IJ + 1
         CALL WAVPAR(5, NWAVE, WAVE, NIMPV, A(1,IJ), SEISAV, SETS(1),
     &      WAP)
      END IF
      IF (ISW(2) .NE. 0) THEN
         IJ = IJ + 1
         DO I = 1, NIMPV
            A(I,IJ) = SEISIG(I)/(WAP(7) + I*WAP(8))
         END DO
      END IF
      IF (ISW(3) .NE. 0) THEN
         IJ = IJ + 1
         DO I = 1, NIMPV
            A(I,IJ) = SEISIG(I)*I/(WAP(7) + I*WAP(8))
         END DO
      END IF
      IF (ISW(4) .EQ. 0) RETURN
      DO I = 1, 4
         CALL WAVPAR(I, NWAVE, WAVE, NIMPV, A(1,IJ+I), SEISAV, SETS(1),
     &      WAP)
      END DO
      CALL WAVPAR(6, NWAVE, WAVE, NIMPV, A(1,IJ+5), SEISAV, SETS(1),
     &   WAP)
      END
