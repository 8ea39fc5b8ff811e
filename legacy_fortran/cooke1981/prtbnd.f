C     Column I of A is the trace's derivative by boundary I: a doublet
C     as large as the synthetic SEISIG is there.
C     Provenance: reconstructed. Only its opening lines survive.
      SUBROUTINE PRTBND(A, NPARAM, SEISIG, NIMPV, DTOB, FILNTD, NFLNTD,
     &   NTDEL)
      IMPLICIT NONE
      INTEGER NPARAM, NIMPV, NFLNTD, NTDEL, I
      REAL A(NIMPV,NPARAM), SEISIG(NIMPV), DTOB(NPARAM), FILNTD(NFLNTD)
Cf2py intent(hide) nparam, nimpv, nflntd
Cf2py intent(out) a
      DO I = 1, NPARAM
         CALL NTD(SEISIG(INT(DTOB(I))), DTOB(I), A(1,I), NIMPV, FILNTD,
     &      NFLNTD, NTDEL)
      END DO
      END
