C     Habits of FORTRAN 77, mostly with no word for f2py.
      SUBROUTINE CLIP(N, X)
      REAL X(N)
      DO 10 I = 1, N
   10 X(I) = MIN(X(I), 2.0)
      END
      FUNCTION ROOT(X, IER)
      IER = 0
      ROOT = 0.
      IF (X .LT. 0.) IER = 1
      IF (X .GE. 0.) ROOT = SQRT(X)
      END
      FUNCTION GAIN(X)
      COMMON /OPT/ SW(3)
      COMMON /OPT/ MODE
      COMMON C, D
      DOUBLE PRECISION D
      GAIN = X*(1. + SW(2) + MODE) + C + D
      SW(3) = X
      END
      BLOCK DATA
      COMMON /OPT/ SW(3), MODE
      DATA SW /2*0., 7./
      END
      FUNCTION THIRD(X)
      REAL * 8 THIRD, X
      THIRD = X/3
      END
      FUNCTION IMPLIED(X)
      IMPLICIT REAL * 8 (A - Z)
      IMPLIED = X/3
      END
      FUNCTION INCLUDED(X)
      INCLUDE 'types.inc'
      INCLUDED = X/C
      END
	FUNCTION TABBED(X,
	1 K)
	REAL*8 TABBED,
	1 X
	TABBED = X/K
	END
      SUBROUTINE ROWS(M, N,  ! the sizes
     &                A, B)
      REAL * 8 A(M,N), B(M,N)
Cf2py intent(out) b
      DIMENSION K(3)
      DATA (K(I), I = 1, 3) /1, 2, 3/
      DO 10 J = 1, N
      DO 10 I = 1, M
   10 B(I,J) = A(I,J) + K(I)
      END
      FUNCTION TOTAL(X, N)
      DIMENSION X(1)
      TOTAL = 0.
      DO 10 I = 1, N
   10 TOTAL = TOTAL + X(I)
      END
      SUBROUTINE FILL(X, N)
      DIMENSION X(*)
      DO 10 I = 1, N
   10 X(I) = I
      END
      SUBROUTINE ONES(Y)
      COMMON /OPT/ SW(3), LENGTH
      DIMENSION Y(LENGTH)
      Y = 1
      END
      SUBROUTINE SAY(MODE, X, Y, MSG)
      CHARACTER*(*) MODE
      CHARACTER*8 MSG
Cf2py intent(out) y, msg
      Y = X
      IF (MODE .EQ. 'TWICE') Y = 2*X
      MSG = 'DONE'
      END
      SUBROUTINE SETK(X)
      DOUBLE PRECISION X, C, Y
Cf2py intent(out) y
      C = X
      RETURN
      ENTRY GETK(Y)
      Y = 2*C
      END
      DOUBLE PRECISION FUNCTION SAME(X)
      DOUBLE PRECISION X
      SAME = X
      RETURN
      ENTRY KOUNT(X)
      KOUNT = INT(4*X)
      END
      COMPLEX FUNCTION MIXED(N, S, D, Z, ON, K2, NAMES, WORK)
      DOUBLE PRECISION D(0:N)
      COMPLEX*16 Z
      LOGICAL ON
      INTEGER*2 K2
      CHARACTER*3 NAMES(2)
      REAL WORK(MAX(1, 2*N + 1)/2)
      D(N) = S
      Z = Z*(0, 1)
      ON = .NOT. ON
      K2 = K2 + 1
      NAMES(2) = NAMES(1)
      WORK(N) = 1
      MIXED = CMPLX(S, N)
      END
      CHARACTER*4 FUNCTION PICK(K, WORD)
      CHARACTER*(*) WORD
      PICK = WORD(K:LEN(WORD))
      END
      SUBROUTINE BRANCH(X, *, *)
      IF (X .NE. 0) THEN
      IF (X .LT. 0) GO TO 10
      RETURN 2
   10 END IF
      END
      FUNCTION AT(FUN, X)
      AT = FUN(2*X)
      END
      SUBROUTINE DRIVE(RATE, N, Y, WORK)
      EXTERNAL RATE
      DIMENSION Y(N), WORK(*)
      CALL STEP(RATE, N, Y, WORK(2))
      END
      SUBROUTINE STEP(RATE, N, Y, DY)
      DIMENSION Y(N), DY(N)
      CALL RATE(N, 0.5D0, Y, DY)
      DO 10 I = 1, N
   10 Y(I) = Y(I) + DY(I)
      END
      FUNCTION STORED(X)
      OPEN (7, FILE='coefficient.dat', STATUS='OLD')
      READ (7, *) C
      CLOSE (7)
      STORED = C*X
      END
      FUNCTION STRICT(X)
      IF (X .LT. 0.) STOP 'NEGATIVE'
      STRICT = SQRT(X)
      END
      SUBROUTINE DRAW
      CALL PLOTS
      CALL AXIS
      END
      FUNCTION HIGHEST(X)
      DATA OLD /0./
      HIGHEST = MAX(X, OLD)
      OLD = X
      END
      SUBROUTINE GAS(X, D)
      DOUBLE PRECISION X, D(2)
      D(1) = 1D15*X
      D(2) = 1D-7*X
      END
      SUBROUTINE BABBLE
      WRITE (6, *) 'BAD', CHAR(0), CHAR(27)
      STOP
      END
