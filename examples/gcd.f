C     Euclid's method by subtraction, since this machine has no remainder.
   10 IF (W - X) 20, 40, 30
   20 X = X - W
      GO TO 10
   30 W = W - X
      GO TO 10
   40 CONTINUE
      END
C given: --set W=48 --set X=18
C expect: W = 6
