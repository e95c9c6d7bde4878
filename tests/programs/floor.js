z = Math.floor(x / y);
w = Math.floor(x / 2);
x %= y;
// given: --set x=-7 --set y=2
// expect: z = -4
// expect: x = -1
// given: --set x=-128 --set y=-127
// expect: z = 1
// expect: w = -64
// given: --set x=127 --set y=-128
// expect: z = -1
// given: --set x=1 --set y=0
// expect fault: divide-by-zero
// literal: the printed rule rounds a negative quotient up
