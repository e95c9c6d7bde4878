x = 1; X = 2; t1 = 3; sum = 4; Sum = 5; end = 6; add = 7;
total = (x + X) * t1;
// expect: x = 1
// expect: X = 2
// expect: t1 = 3
// expect: sum = 4
// expect: Sum = 5
// expect: total = 9
// literal: the printed rules overwrite T1
