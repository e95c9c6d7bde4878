COMMENT CARDS, A CONTINUATION, SEQUENCE NUMBERS, AND A ROW OUT OF RANGE
      DIMENSION M(2,2)                                                  DEMO0010
      M(N,1) = 1                                                        DEMO0020
     12 + .5E1                                                          DEMO0030
      PRINT, M(N,1)                                                     DEMO0040
      END                                                               DEMO0050
C needs: ibm650
C given: --set N=2
C expect output: 17
C given: --set N=3
C expect fault: out-of-bounds
