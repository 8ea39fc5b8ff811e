C     Plots both products and SEC seconds of the two parts of their
C     transform, turned a quarter to the left. As in the listing, the
C     down sweep's axis starts at -50 Hz whatever the band, and the
C     imaginary part is drawn inverted.
C     Provenance: repaired. Damaged formats and the time axis's title.
      PROGRAM PLOTV2
      IMPLICIT NONE
      REAL UP(2001), DN(2001), BACK(2001), RE(2001), AI(2001)
      REAL SEC, HI, START, PI, ALPHA
      INTEGER NEND, M, NDATA, I
      CALL ASK('SECONDS OF DATA ON PLOT', SEC)
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      NDATA = INT(SEC*(HI/NEND*2**M))
      CALL GETDAT(8, NEND+1, UP)
      CALL GETDAT(9, NEND+1, DN)
      CALL GETDAT(14, NDATA, RE)
      CALL GETDAT(15, NDATA, AI)
      CALL NORMAL(NEND+1, UP)
      CALL NORMAL(NEND+1, DN)
      CALL NORMAL(NDATA, RE)
      CALL NORMAL(NDATA, AI)
      DO I = 1, NEND + 1
         BACK(I) = DN(NEND+2-I)
      END DO
      CALL PLOTS
      CALL AXES(8.75, 1.0, 'RECORD TIME (SEC)', 17, 7.0, 90.0, 0.0,
     &   SEC/7.0, 7/SEC, 0, 1, 1)
      CALL AXES(5.0, 1.0, 'INSTANTANEOUS FREQUENCY', 23, 7.0, 90.0, 0.0,
     &   HI/7.0, 7/HI, 0, -1, 5)
      CALL AXES(2.5, 1.0, 'INSTANTANEOUS FREQUENCY', 23, 7.0, 90.0,
     &   -50.0, HI/7.0, 7/HI, 0, -1, 5)
      CALL PLOT(0.0, 1.0, 3)
      CALL PLOT(8.75, 1.0, 2)
      CALL PLOT(1.25, 0.0, -3)
      CALL UPWARD(NEND+1, BACK, -1.0, 7.0, NEND, 1.0)
      CALL PLOT(2.5, 0.0, -3)
      CALL UPWARD(NEND+1, UP, -1.0, 7.0, NEND, 1.0)
      CALL PLOT(2.25, 1.0, -3)
      CALL UPWARD(NDATA, RE, -1.0, 7.0, NDATA, 0.0)
      CALL PLOT(1.75, 0.0, -3)
      CALL UPWARD(NDATA, AI, 1.0, 7.0, NDATA, 0.0)
      CALL PLOT(0.0, 0.0, 999)
      END
