C     Claerbout's (1968) recursions between reflection coefficients C,
C     the seismogram R with its source impulse, and the inverse A of the
C     transmitted wave. IOPT = 1: from C. 2: from R. 3: C from A.
C     Provenance: printed.
      SUBROUTINE WIFLE(IOPT, N, C, R, A)
      IMPLICIT NONE
      INTEGER IOPT, N, LAYER, LAG, LO, HI
      REAL C(N), R(N), A(N), TRANS, ECHO, HEAD, TAIL, DIRECT, MIXED
Cf2py intent(hide) n
Cf2py intent(in,out,copy) c, r, a
      R(1) = 1.0
      A(1) = 1.0
      IF (IOPT .NE. 3) THEN
C        Add layers from the top. TRANS is the two-way transmission
C        through those so far.
         C(1) = -1.0
         TRANS = 1.0
         DO LAYER = 2, N
            A(LAYER) = 0.0
            IF (IOPT .EQ. 1) THEN
C              The primary, and then the multiples that arrive with it.
               ECHO = TRANS*C(LAYER)
               DO LAG = 1, LAYER - 1
                  ECHO = ECHO - A(LAG+1)*R(LAYER-LAG)
               END DO
               R(LAYER) = ECHO
               TRANS = TRANS*(1.0 - C(LAYER)**2)
            ELSE
C              Filtering R with A leaves the primary alone.
               ECHO = 0.0
               DO LAG = 1, LAYER - 1
                  ECHO = ECHO + R(LAG+1)*A(LAYER-LAG)
               END DO
               C(LAYER) = ECHO/TRANS
               TRANS = TRANS - ECHO*C(LAYER)
            END IF
            DO LO = 1, (LAYER + 1)/2
               HI = LAYER + 1 - LO
               HEAD = A(LO)
               TAIL = A(HI)
               A(LO) = HEAD - C(LAYER)*TAIL
               A(HI) = TAIL - C(LAYER)*HEAD
            END DO
         END DO
      ELSE
C        Strip layers from the bottom. C starts as a copy of A, and each
C        step frees its last cell for that layer's coefficient.
         DO LAYER = 1, N
            C(LAYER) = A(LAYER)
         END DO
         DO LAYER = N, 2, -1
            DIRECT = 1.0/(1.0 - C(LAYER)**2)
            MIXED = DIRECT*C(LAYER)
            DO LO = 1, (LAYER + 1)/2
               HI = LAYER + 1 - LO
               HEAD = C(LO)
               TAIL = C(HI)
               C(LO) = DIRECT*HEAD - MIXED*TAIL
               C(HI) = DIRECT*TAIL - MIXED*HEAD
            END DO
            C(LAYER) = -MIXED/DIRECT
         END DO
      END IF
      END
