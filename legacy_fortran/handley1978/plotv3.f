C     Plots SEC seconds of the two weighted parts and, twice as large,
C     the record. The transform's negative exponent inverts the
C     imaginary part, so the "sum" is a difference.
C     Provenance: repaired. Damaged formats and names.
      PROGRAM PLOTV3
      IMPLICIT NONE
      REAL RE(2001), AI(2001), SUM(2001), SEC, HI, START, PI, ALPHA
      INTEGER NEND, M, NDATA, I
      CALL ASK('SECONDS OF DATA ON PLOT', SEC)
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      NDATA = INT(SEC*(HI/NEND*2**M))
      CALL GETDAT(16, NDATA, RE)
      CALL GETDAT(17, NDATA, AI)
      DO I = 1, NDATA
         SUM(I) = RE(I) - AI(I)
      END DO
      CALL NORMAL(NDATA, RE)
      CALL NORMAL(NDATA, AI)
      CALL NORMAL(NDATA, SUM)
      CALL PLOTS
      CALL AXES(8.75, 1.0, 'RECORD TIME (SEC)', 17, 7.0, 90.0, 0.0,
     &   SEC/7.0, 7/SEC, 0, 1, 1)
      CALL PLOT(0.0, 1.0, 3)
      CALL PLOT(8.75, 1.0, 2)
      CALL PLOT(2.0, 1.0, -3)
      CALL UPWARD(NDATA, RE, -1.0, 7.0, NDATA, 0.0)
      CALL PLOT(2.0, 0.0, -3)
      CALL UPWARD(NDATA, AI, 1.0, 7.0, NDATA, 0.0)
      CALL PLOT(2.75, 0.0, -3)
      CALL UPWARD(NDATA, SUM, -2.0, 7.0, NDATA, 0.0)
      CALL PLOT(0.0, 0.0, 999)
      END
