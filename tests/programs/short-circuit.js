z = (x != 0) && ((y % x) == 0);
w = (x == 0) || (y + 1);
// given: --set x=0 --set y=6
// expect: z = 0
// expect: w = 1
// given: --set x=3 --set y=6
// expect: z = 1
// expect: w = 1
// literal: the printed rules run both sides
