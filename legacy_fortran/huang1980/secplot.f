C     Plots a section file from the cards. SECTION was written to be run
C     this way too, but the report prints no program that does.
C     Provenance: reconstructed.
      PROGRAM SECPLOT
      IMPLICIT NONE
      CALL PLOTS
      CALL SECTION(5)
      CALL PLOT(0.0, 0.0, 999)
      END
