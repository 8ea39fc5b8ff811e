C     The zero-phase response of a band that rises from F1 to F2 and
C     falls from F3 to F4, each flank two arcs of a parabola.
C     Provenance: printed.
      SUBROUTINE BPASS(H, LH, F1, F2, F3, F4, TSR)
      IMPLICIT NONE
      REAL PI
      PARAMETER (PI=3.1415926)
      INTEGER LH, I
      REAL H(-LH:LH), F1, F2, F3, F4, TSR, A, AA, B, BB, PIT, H1, H3
Cf2py intent(out) h
      A = (F2 - F1)/2.0
      AA = (F4 - F3)/2.0
      B = F1 + F2
      BB = F3 + F4
      H(0) = BB - B
      DO I = 1, LH
         PIT = PI*(TSR*I)
         H1 = 1.0/(A*A)*SIN(B*PIT)/PIT
         H3 = 1.0/(AA*AA)*SIN(BB*PIT)/PIT
         H(I) = H3*(SIN(AA*PIT)/PIT)**2 - H1*(SIN(A*PIT)/PIT)**2
         H(-I) = H(I)
      END DO
      END
