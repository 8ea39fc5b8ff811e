C     Appendix A: draws the bright-spot model, figure 1.1. Its points
C     are a station's number and a height.
C     Provenance: repaired. The scan reads U for V in the labels. The
C     calls of SCALE, whose results are overwritten, are left out.
      PROGRAM SPOT
      IMPLICIT NONE
      REAL XSCALE, YSCALE
      PARAMETER (XSCALE = 2.3, YSCALE = 0.2)
      INTEGER MARGIN(5), EDGE, N, K
      REAL HEIGHT(13,5), X(15), Y(15), PLACE(4,9)
      CHARACTER*17 WORDS(9)
C     The five interfaces. Each misses MARGIN stations at either end.
      DATA MARGIN /0, 0, 0, 3, 1/
      DATA HEIGHT /13*1.32,
     &   .6, .7, .8, .9, 1., 1.06, 1.1, 1.05, 1., .9, .8, .7, .6,
     &   .4, .5, .6, .7, .8, .86, .9, .86, .8, .7, .6, .5, .4,
     &   13*.7, 13*.5/
C     Three titles and six labels: x, y and size in inches, and angle.
      DATA WORDS /'BRIGHT SPOTS', 'DEPTH(KM)', 'DISTANCE',
     &   'D=1.8 V=1.8KM/SEC', 'D=2.1 V=2.2', 'D=2.4 V=2.6',
     &   'D=1.9 V=1.7', 'D=2.2 V=2.2', 'D=2.7 V=2.8'/
      DATA PLACE /1.5,8.3,.2,0.,  -.7,5.,.2,90.,  4.5,-.5,.15,0.,
     &   2.,7.3,.15,0.,  2.4,6.,.15,0.,  2.5,4.8,.1,0.,
     &   2.5,3.8,.1,0.,  2.4,3.,.15,0.,  2.4,1.5,.15,0./
      CALL PLOTS
      CALL AXIS(0.0, 0.0, 'X AXIS', -6, 6.0, 0.0, 0.0, XSCALE)
      CALL AXIS(0.0, 0.0, 'Y AXIS', 6, 8.0, 90.0, 0.0, YSCALE)
      DO K = 1, 3
         CALL SYMBOL(PLACE(1,K), PLACE(2,K), PLACE(3,K), WORDS(K),
     &      PLACE(4,K), LEN(WORDS(K)))
      END DO
      CALL PLOT(0.0, 8.0, 3)
      CALL PLOT(6.0, 8.0, 2)
      CALL PLOT(6.0, 0.0, 2)
      DO EDGE = 1, 5
         N = 13 - 2*MARGIN(EDGE)
         DO K = 1, N
            X(K) = REAL(MARGIN(EDGE) + K)
            Y(K) = HEIGHT(MARGIN(EDGE)+K,EDGE)
         END DO
C        LINE finds its origin and scale after the points.
         X(N+1) = 0.0
         X(N+2) = XSCALE
         Y(N+1) = 0.0
         Y(N+2) = YSCALE
         CALL LINE(X, Y, N)
      END DO
      DO K = 4, 9
         CALL SYMBOL(PLACE(1,K), PLACE(2,K), PLACE(3,K), WORDS(K),
     &      PLACE(4,K), LEN(WORDS(K)))
      END DO
      CALL PLOT(0.0, 0.0, 999)
      END
