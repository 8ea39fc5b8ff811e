C     Zoeppritz's equations for a P wave at ANG degrees. P1 and S1 are
C     the magnitudes of the reflected waves, P2 and S2 those of the
C     transmitted ones; an evanescent wave gives 0. A Poisson's ratio
C     of 0.5 marks a fluid. The listing's incident S waves, which a
C     constant switches off, and its unused energies are left out.
C     Provenance: repaired. The heading was marked as a comment, and a
C     bracket was lost in the cosines.
      SUBROUTINE AI(ANG, VP1, VP2, D1, D2, PR1, PR2, P1, S1, P2, S2)
      IMPLICIT NONE
      INTEGER I, J, N, NROW, IROW(4), ICOL(5)
      REAL ANG, VP1, VP2, D1, D2, PR1, PR2, P1, S1, P2, S2
      REAL VW(4), SW(4), AMP(4), SAP
      COMPLEX CW(4), FULL(4,5), ZOP(4,5), X(4), C2, C4
Cf2py intent(out) p1, s1, p2, s2
      VW(1) = VP1
      VW(2) = 0.0
      VW(3) = VP2
      VW(4) = 0.0
      IF (PR1 .NE. 0.5) VW(2) = VP1/SQRT(2.0*(PR1-1.0)/(2.0*PR1-1.0))
      IF (PR2 .NE. 0.5) VW(4) = VP2/SQRT(2.0*(PR2-1.0)/(2.0*PR2-1.0))
      SAP = SIND(ANG)
      DO J = 1, 4
         SW(J) = VW(J)/VP1*SAP
         CW(J) = SQRT(ABS(1.0 - SW(J)*SW(J)))
         IF (SW(J) .GT. 1.0) CW(J) = CW(J)*(0.0, -1.0)
      END DO
      C2 = CW(2)*CW(2) - SW(2)*SW(2)
      C4 = CW(4)*CW(4) - SW(4)*SW(4)
C     Rows: normal and tangential motion, normal and shear stress.
      FULL(1,1) = -CW(1)
      FULL(1,2) = SW(2)
      FULL(1,3) = -CW(3)
      FULL(1,4) = -SW(4)
      FULL(1,5) = -CW(1)
      FULL(2,1) = SW(1)
      FULL(2,2) = CW(2)
      FULL(2,3) = -SW(3)
      FULL(2,4) = CW(4)
      FULL(2,5) = -SW(1)
      FULL(3,1) = -C2
      FULL(3,2) = VW(2)/VP1*2.0*SW(2)*CW(2)
      FULL(3,3) = D2/D1*VP2/VP1*C4
      FULL(3,4) = D2/D1*VW(4)/VP1*2.0*SW(4)*CW(4)
      FULL(3,5) = C2
      FULL(4,1) = VW(2)**2*2.0*SW(1)*CW(1)
      FULL(4,2) = VP1*VW(2)*C2
      FULL(4,3) = D2/D1*VW(4)**2*VP1/VP2*2.0*SW(3)*CW(3)
      FULL(4,4) = -D2/D1*VW(4)*VP1*C4
      FULL(4,5) = FULL(4,1)
C     Each fluid loses its S wave. One fluid may slip, and between two
C     there is no shear stress either.
      N = 0
      DO J = 1, 4
         AMP(J) = 0.0
         IF (VW(J) .NE. 0.0) THEN
            N = N + 1
            ICOL(N) = J
         END IF
      END DO
      ICOL(N+1) = 5
      NROW = 0
      DO I = 1, 4
         IF (I .NE. 2 .OR. N .EQ. 4) THEN
            NROW = NROW + 1
            IROW(NROW) = I
         END IF
      END DO
      DO J = 1, N + 1
         DO I = 1, N
            ZOP(I,J) = FULL(IROW(I),ICOL(J))
         END DO
      END DO
      CALL SOL(4, N, ZOP, X)
      DO I = 1, N
         J = ICOL(I)
         IF (SW(J) .LE. 1.0) AMP(J) = SQRT(REAL(X(I)*CONJG(X(I))))
      END DO
      P1 = AMP(1)
      S1 = AMP(2)
      P2 = AMP(3)
      S2 = AMP(4)
      END
