C     Plots the up-sweep product above SEC seconds of VIBRO1's record.
C     As in the listing, the record is scaled over as many points as
C     the product has, so any later points stay unscaled.
C     Provenance: repaired. Damaged titles, labels and tick spacing.
      PROGRAM PLOTV1
      IMPLICIT NONE
      REAL UP(2000), RE(2000), SEC, HI, START, PI, ALPHA
      INTEGER NEND, M, NDATA
      CALL ASK('SECONDS OF DATA ON PLOT', SEC)
      CALL GETPAR(HI, NEND, M, START, PI, ALPHA)
      NDATA = INT(SEC*(2**M/(NEND/HI)))
      CALL GETDAT(8, NEND+1, UP)
      CALL GETDAT(14, NDATA, RE)
      CALL NORMAL(NEND+1, UP)
      CALL NORMAL(MIN(NEND+1, NDATA), RE)
      CALL PLOTS
      CALL AXES(0.0, 4.5, 'INSTANTANEOUS FREQUENCY', 23, 9.0, 0.0, 0.0,
     &   HI/9.0, 9/HI, 0, -1, 5)
      CALL PLOT(0.0, 1.0, 3)
      CALL PLOT(0.0, 8.0, 2)
      CALL PLOT(0.0, 6.0, -3)
      CALL ACROSS(NEND+1, UP)
      CALL AXES(0.0, -5.0, 'RECORD TIME (SEC)', 17, 9.0, 0.0, 0.0,
     &   SEC/9.0, 9/SEC, 0, 1, 1)
      CALL PLOT(0.0, -3.5, -3)
      CALL ACROSS(NDATA, RE)
      CALL PLOT(0.0, 0.0, 999)
      END
