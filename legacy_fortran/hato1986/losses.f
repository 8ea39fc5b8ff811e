C     Asks for the attenuation filter's length and constants.
C     Provenance: reconstructed. The routine and its wording are ours.
C     HOPREP and HOAFIL read these values in this order.
      SUBROUTINE LOSSES(LENGA, ALFA, VEL, TAU)
      IMPLICIT NONE
      INTEGER LENGA
      REAL ALFA, VEL, TAU
      CALL SAY('Points in the attenuation filter')
      READ (*, *) LENGA
      CALL SAY('Attenuation constant')
      READ (*, *) ALFA
      CALL SAY('Velocity')
      READ (*, *) VEL
      CALL SAY('Reference time in seconds (0 for time-variant)')
      READ (*, *) TAU
      END
