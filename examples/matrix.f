C     Reads two matrices column by column, and prints their product.
      DIMENSION A(2,3), B(3,2), C(2,2)
      READ, A, B
      DO 10 I = 1, 2
      DO 10 J = 1, 2
      DO 10 K = 1, 3
   10 C(I,J) = C(I,J) + A(I,K) * B(K,J)
      PRINT, C
      END
1 4  2 5  3 6
7 9 11  8 10 12
C needs: ibm650
C expect output: 58 139 64 154
