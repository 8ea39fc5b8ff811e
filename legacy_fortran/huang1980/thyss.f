C     Appendix B: a noisy synthetic trace (FILE3) after Burg (FILE4),
C     adaptive lattice (FILE5), minimum-entropy (FILE6) and gradient-
C     descent (FILE7) deconvolution. FILEn is unit 10+n, which keeps
C     clear of the standard streams.
C     Provenance: repaired. NSG, IDLMSG, LTAPER and D(513) were never
C     set, and B, H and Y were too short.
      PROGRAM THYSS
      IMPLICIT NONE
      REAL SRATE
      PARAMETER (SRATE = 0.004)
      REAL RNOISE(512), VEL(50), DENS(50), THICK(50), TK(50), TZ(50)
      REAL RCOEF(50), C2(520), Z(520), R(520), S(50), C(520), X(520)
      REAL CX(10,512), D(520), CC(513), F(513), B(522), E(10), A(513)
      REAL XX(520,1), G(10), Y(543), SPACE(570), H(521), SLNGTH, DT, VAR
      INTEGER NOL, N, NEXT, NPTS, NP, LR, I
      DATA RCOEF, C, X, D, G /1620*0.0/
      CALL PLOTS
      OPEN (2, FILE='OUTPUT')
      READ (*, '(16F5.3)') RNOISE
      DO I = 13, 17
         CALL HEADER(I, 2.0, 1.2, 2, 1, 1)
      END DO
      CALL RDLAYS(NOL, N, NEXT, SLNGTH, DT, VEL, DENS, THICK)
      CALL SYNTH(C2, TK, THICK, VEL, TZ, RCOEF, DENS, Z, N, R, SLNGTH,
     &   DT, NEXT, S, C, NPTS, NP, NOL)
      DO I = 1, 512
         C(I) = C(I) + 0.03*RNOISE(I)
         D(I) = C(I)
         XX(I,1) = C(I)
      END DO
      CALL WRTRAC(13, NP, 1.0, DT, C)
C
      DO I = 1, NP
         X(I) = C(I)
      END DO
      CALL BAFL(512, CX, 1, 10, NINT(0.16/SRATE), NINT(0.2/SRATE),
     &   0.16, 10.0, 0, X)
      CALL ZERO(10, X)
C
      CALL DECON(513, D, CC, F, 10, B, E, A)
      CALL FOLD(513, D, 10, A, LR, B)
C
      G(5) = 1.0
      CALL WVINV(XX, 512, 1, 520, 0, 1, 10, 0, 1.10, 1, 6, G, VAR, Y,
     &   SPACE)
      WRITE (2, '(1X,10F8.4)') (Y(I), I = 1, 20)
      CALL FOLD(10, G, 512, D, LR, H)
C
      CALL ADECON(C, 3, 512, 0.01, 10, 1)
C
      CALL WRTRAC(14, 512, 1.0, SRATE, B)
      CALL WRTRAC(15, 512, 1.0, SRATE, X)
      CALL WRTRAC(16, 512, 1.0, SRATE, H)
      CALL WRTRAC(17, 512, 1.0, SRATE, C)
      DO I = 13, 17
         REWIND I
         CALL SECTION(I)
      END DO
      CALL PLOT(0.0, 0.0, 999)
      END
