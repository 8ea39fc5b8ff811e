C     D is the pulse of DATAIN1 followed by seven scaled copies.
C     Provenance: repaired. The third copy starts at sample 99, as its
C     term and the delay of 3.9 s require; the scan has 67.
      SUBROUTINE DATAIN2(NPT2, D, H, T)
      IMPLICIT NONE
      INTEGER NPT2, I, K, ONSET(7)
      REAL D(NPT2), H, T(NPT2), GAIN(7)
Cf2py intent(out) d, t
      DATA ONSET /53, 67, 99, 131, 191, 217, 247/
      DATA GAIN /0.29, -0.24, 0.36, -0.37, 0.2, 0.25, 0.15/
      CALL DATAIN1(NPT2, D, H, T)
C     Backward, so that the earlier samples still hold the lone pulse.
      DO I = NPT2, 1, -1
         DO K = 1, 7
            IF (I .GE. ONSET(K)) D(I) = D(I) + GAIN(K)*D(I-ONSET(K)+21)
         END DO
      END DO
      END
