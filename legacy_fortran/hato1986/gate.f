C     Asks for the design gate and the number of normal equations.
C     Provenance: reconstructed. The routine and its wording are ours.
C     Three branches of HODCON read these values in this order.
      SUBROUTINE GATE(ISTART, LWIN, NOP)
      IMPLICIT NONE
      INTEGER ISTART, LWIN, NOP
      CALL SAY('First sample of the design gate')
      READ (*, *) ISTART
      CALL SAY('Samples in the design gate')
      READ (*, *) LWIN
      CALL SAY('Order of the normal equations')
      READ (*, *) NOP
      END
