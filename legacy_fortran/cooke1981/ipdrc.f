C     RCLG(J) is the reflection coefficient between impedances J and
C     J+1 of MIPDLG (eq. 12). The last element is not set.
C     Provenance: printed.
      SUBROUTINE IPDRC(MIPDLG, NIMPD, RCLG)
      IMPLICIT NONE
      INTEGER NIMPD, I, J
      REAL MIPDLG(NIMPD), RCLG(NIMPD)
Cf2py intent(hide) nimpd
Cf2py intent(out) rclg
      DO I = 2, NIMPD
         J = I - 1
         RCLG(J) = (MIPDLG(I) - MIPDLG(J))/(MIPDLG(I) + MIPDLG(J))
      END DO
      END
