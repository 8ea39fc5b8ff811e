C     The reflection coefficients RCLG of the impedances MIPDLG, by
C     eq. 12. Each stands at the sample above its interface, so the last
C     element is not set.
C     Provenance: printed.
      SUBROUTINE IPDRC(MIPDLG, NIMPD, RCLG)
      IMPLICIT NONE
      INTEGER NIMPD, T
      REAL MIPDLG(NIMPD), RCLG(NIMPD)
Cf2py intent(hide) nimpd
Cf2py intent(out) rclg
      DO T = 1, NIMPD - 1
         RCLG(T) = (MIPDLG(T+1) - MIPDLG(T))/(MIPDLG(T+1) + MIPDLG(T))
      END DO
      END
