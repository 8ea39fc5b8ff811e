C     The first 85 ms of the near trace (eq. 2), from sample MINID on,
C     with the direct wave at unit size. These lines are the body of
C     the main program's near-trace scan. GEOM holds DS, DR, DB, DE, X0,
C     V, V2, V3, D2, D3, PR2 and PR3.
C     Provenance: reconstructed. The stacking is legible. All before the
C     choice of MINID is on the lost page, and follows the argument
C     lists and eqs. 22-23.
      SUBROUTINE COMPOS(GEOM, F, PHI, C, S, MINID)
      IMPLICIT NONE
      INTEGER N
      REAL T
      PARAMETER (N=85, T=0.001)
      INTEGER MINID, IDD, IDS, IDB, IDE, IDR, J
      REAL GEOM(12), F, PHI, C, S(N), DS, DR, DB, X0, V, V2, XOXSXR
      REAL DIS1, DIS2, DIS3, DIS4, DIS5, T01, T02, X(N), XX(N), Y(N)
      REAL YY(N), RR(N), DIR(N), SR(N), BR(N), ER(N), REFR(N)
Cf2py intent(out) s, minid
      DS = GEOM(1)
      DR = GEOM(2)
      DB = GEOM(3)
      X0 = GEOM(5)
      V = GEOM(6)
      V2 = GEOM(7)
      CALL DIRECT(DS, DR, X0, V, T, IDD, DIS1, T01)
      CALL SURREF(DS, DR, X0, V, T, IDS, DIS2, T02)
      MINID = IDD
C     The length of sea floor that the head wave runs along.
      XOXSXR = 0.0
      IF (V2 .GT. V) XOXSXR = X0 - (2*DB - DS - DR)*TAN(ASIN(V/V2))
      IF (XOXSXR .GT. 0.0) THEN
         CALL REFRAC(DS, DR, DB, X0, V, V2, GEOM(9), GEOM(11),
     &               T, F, PHI, C, N, Y, DIS4, IDR)
         MINID = MIN(IDD, IDR)
         CALL MOVE(IDR - MINID, Y, N, REFR, N)
      END IF
      CALL REFLEC(DS, DR, DB, X0, V, V2, GEOM(9), GEOM(11), T,
     &            F, PHI, C, X, N, XX, N, YY, DIS3, IDB)
      CALL REFLCT(DS, DR, DB, GEOM(4), X0, V, V2, GEOM(8), GEOM(9),
     &            GEOM(10), GEOM(11), GEOM(12), T, F, PHI, C,
     &            X, N, XX, N, RR, DIS5, IDE)
      CALL SOURCE(T01, X, N, T, 1.0, F, PHI, C)
      CALL SOURCE(T02, XX, N, T, 1.0, F, PHI, C)
      CALL MOVE(IDD - MINID, X, N, DIR, N)
      CALL MOVE(IDS - MINID, XX, N, SR, N)
      CALL MOVE(IDB - MINID, YY, N, BR, N)
      CALL MOVE(IDE - MINID, RR, N, ER, N)
      DO J = 1, N
         S(J) = DIR(J) - DIS1/DIS2*SR(J) + DIS1/DIS3*BR(J)
     &        + DIS1/DIS5*ER(J)
         IF (XOXSXR .GT. 0.0) S(J) = S(J) + DIS1/DIS4*REFR(J)
      END DO
      END
