C     Appendix D: phase (FILE3), continuous phase (FILE4), phase rate
C     (FILE5) and residual phase (FILE6) at seven noisy stations and
C     their mirror images. FILEn is unit 10+n.
C     Provenance: repaired. The mirrored distance is built from DIST,
C     WSTART is WSTRT, and the copy into X is live.
      PROGRAM MCGIL
      IMPLICIT NONE
      REAL SRATE
      PARAMETER (SRATE = 0.004)
      REAL RNOISE(1022), VEL(50), DENS(50), THICK(50), TK(50), TZ(50)
      REAL RCOEF(50), C2(520), Z(520), R(520), S(50), C(520), X(520)
      REAL CX(7,512), T(512), DSPEC(512), RE(512), XIM(512), AMPL(512)
      REAL PHZ(512), OUT(512,4), SLNGTH, DT
      COMPLEX SPECT(512)
      INTEGER NOL, N, NEXT, NPTS, NP, I, JJ
      DATA RCOEF, C, X /1090*0.0/
      CALL PLOTS
      OPEN (2, FILE='OUTPUT')
      DO I = 1, 512
         T(I) = SRATE*REAL(I - 1)
      END DO
      READ (*, '(16F5.3)') RNOISE
      CALL HEADER(13, 14.0, 6.0, 14, 13, 1)
      CALL HEADER(14, 14.0, 6.0, 14, 13, 0)
      CALL HEADER(15, 14.0, 6.0, 14, 13, 1)
      CALL HEADER(16, 14.0, 6.0, 14, 13, 1)
      DO JJ = 1, 7
C        C and RCOEF keep whatever this station does not overwrite.
         CALL RDLAYS(NOL, N, NEXT, SLNGTH, DT, VEL, DENS, THICK)
         CALL SYNTH(C2, TK, THICK, VEL, TZ, RCOEF, DENS, Z, N, R,
     &      SLNGTH, DT, NEXT, S, C, NPTS, NP, NOL)
         DO I = 1, 512
            C(I) = C(I) + 0.03*RNOISE(I+85*(JJ-1))
            DSPEC(I) = C(I)
         END DO
C        The listing deconvolves X, and then analyses C instead.
         DO I = 1, NP
            X(I) = C(I)
         END DO
         CALL BAFL(512, CX, 1, 7, NINT(0.16/SRATE), NINT(0.2/SRATE),
     &      0.16, 10.0, 0, X)
         CALL ZERO(7, X)
C
         CALL CMPTRC(512, DSPEC, SPECT, RE, XIM, AMPL, PHZ)
         DO I = 1, 512
            OUT(I,1) = PHZ(I)/(3.14159265*5.0)
         END DO
         CALL DRUM(512, PHZ)
         DO I = 1, 512
            OUT(I,2) = PHZ(I)/400.0
         END DO
         CALL DERIVA2(PHZ, 512, SRATE, OUT(1,3))
         CALL FLEAST(512, T, PHZ)
         DO I = 1, 512
            OUT(I,3) = OUT(I,3)/1500.0
            OUT(I,4) = PHZ(I)/50.0
         END DO
         DO I = 1, 4
            CALL WRTRAC(12 + I, 512, REAL(JJ), SRATE, OUT(1,I))
            IF (JJ .LT. 7)
     &         CALL WRTRAC(12 + I, 512, REAL(14 - JJ), SRATE, OUT(1,I))
         END DO
      END DO
      DO I = 13, 16
         REWIND I
         CALL SECTION(I)
         IF (I .EQ. 13) CALL PLOT(2.0, 0.0, -3)
      END DO
      CALL PLOT(0.0, 0.0, 999)
      END
