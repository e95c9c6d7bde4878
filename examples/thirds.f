C     3,000 thirds should make 1,000. With four digits, each .3333 counts
C     as .3 once the sum has passed 100.
      SUM = 0
      DO 10 I = 1, 3000
   10 SUM = SUM + 1 / 3
      PRINT, SUM
      END
C only: fortran
C expect output: 909.2
