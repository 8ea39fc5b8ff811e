C     The zero-phase band-pass filter of unit gain whose spectrum is
C     the trapezoid F1 to F4, with time zero at D(N/2+1). IHAM = 1
C     tapers it with a Hamming window. KIND is 1 in the only call, and
C     is not used.
C     Provenance: reconstructed. From the call and the d-filter of
C     figure 29.
      SUBROUTINE FILT86(D, N, DELT, F1, F2, F3, F4, IHAM, KIND)
      IMPLICIT NONE
      INTEGER N, IHAM, KIND, I, K, LAG
      REAL D(N), DELT, F1, F2, F3, F4, PI, A, B, EDGE(2)
Cf2py intent(out) d
      PI = 4.0*ATAN(1.0)
      DO I = 1, N
         LAG = I - 1 - N/2
C        The difference of two low-pass filters with sloping edges.
         DO K = 1, 2
            A = 2.0*PI*DELT*F1
            B = 2.0*PI*DELT*F2
            IF (K .EQ. 2) A = 2.0*PI*DELT*F3
            IF (K .EQ. 2) B = 2.0*PI*DELT*F4
            IF (LAG .EQ. 0) THEN
               EDGE(K) = 0.5*(A + B)
            ELSE IF (B - A .LT. 1.0E-6) THEN
               EDGE(K) = SIN(0.5*(A + B)*LAG)/LAG
            ELSE
               EDGE(K) = (COS(A*LAG) - COS(B*LAG))/((B - A)*LAG*LAG)
            END IF
         END DO
         D(I) = (EDGE(2) - EDGE(1))/PI
         IF (IHAM .EQ. 1) THEN
            D(I) = D(I)*(0.54 + 0.46*COS(PI*LAG/MAX(N/2, 1)))
         END IF
      END DO
      END
