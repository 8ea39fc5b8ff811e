C     Solves A x = B by elimination with row pivoting. B becomes x, and
C     A is overwritten.
C     Provenance: printed.
      SUBROUTINE GAUSS(N, A, B)
      IMPLICIT NONE
      INTEGER N, STEP, BEST, ROW, COL
      REAL A(N,N), B(N), PIVOT, RECIP, LEAD, KNOWN
Cf2py intent(hide) n
Cf2py intent(in,copy) a
Cf2py intent(in,out,copy) b
      DO STEP = 1, N - 1
         BEST = STEP
         DO ROW = STEP + 1, N
            IF (ABS(A(ROW,STEP)) .GT. ABS(A(BEST,STEP))) BEST = ROW
         END DO
         PIVOT = A(BEST,STEP)
         IF (ABS(PIVOT) .LT. 1E-10) STOP 'Main element is too small.'
         RECIP = 1.0/PIVOT
         A(BEST,STEP) = A(STEP,STEP)
C        A column at a time, row BEST is scaled to a unit pivot, changes
C        places with row STEP, and is taken from the rows below.
         DO COL = STEP + 1, N
            LEAD = RECIP*A(BEST,COL)
            A(BEST,COL) = A(STEP,COL)
            A(STEP,COL) = LEAD
            DO ROW = STEP + 1, N
               A(ROW,COL) = A(ROW,COL) - LEAD*A(ROW,STEP)
            END DO
         END DO
         LEAD = RECIP*B(BEST)
         B(BEST) = B(STEP)
         B(STEP) = LEAD
         DO ROW = STEP + 1, N
            B(ROW) = B(ROW) - LEAD*A(ROW,STEP)
         END DO
      END DO
C     Every pivot is now 1 but the last.
      B(N) = B(N)/A(N,N)
      DO ROW = N - 1, 1, -1
         KNOWN = 0.0
         DO COL = ROW + 1, N
            KNOWN = KNOWN + A(ROW,COL)*B(COL)
         END DO
         B(ROW) = B(ROW) - KNOWN
      END DO
      END
