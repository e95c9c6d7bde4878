w = (x + y) + z;
a = (z % y) % (x + y);
// given: --set x=1 --set y=4 --set z=10
// expect: w = 15
// expect: a = 2
// literal: the printed rules overwrite T1
