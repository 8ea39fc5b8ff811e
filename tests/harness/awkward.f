C     Routines that misbehave in each way that the harness must survive.
      SUBROUTINE TWICE(N, X, Y)
      INTEGER N
      REAL X(N), Y(N)
Cf2py intent(hide) n
Cf2py intent(out) y
      Y = 2.0*X
      END
      SUBROUTINE QUIT(N)
      INTEGER N
      IF (N .GE. 7) STOP 'TOO MANY'
      END
      SUBROUTINE SILENT
      STOP
      END
      SUBROUTINE CRASH
      INTEGER, VOLATILE :: K, A(2)
      K = 2000000000
      A(K) = 1
      END
      SUBROUTINE SPIN
      INTEGER, VOLATILE :: K
      K = 0
      DO WHILE (K .EQ. 0)
      END DO
      END
      INTEGER FUNCTION TALLY()
      INTEGER CALLS
      COMMON /STATE/ CALLS
      CALLS = CALLS + 1
      TALLY = CALLS
      END
