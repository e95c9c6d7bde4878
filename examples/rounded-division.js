// Z is X / Y, rounded to the nearest whole number. Halves go away from zero.
// W is the least remainder that calls for rounding: half of Y, rounded away from zero.
W = Y - Math.trunc(Y / 2);
Z = Math.trunc(X / Y) + Math.trunc((X % Y) / W);

// given: --set X=7 --set Y=2
// expect: Z = 4
// given: --set X=-7 --set Y=2
// expect: Z = -4
// given: --set X=10 --set Y=-3
// expect: Z = -3
// given: --set X=-127 --set Y=-127
// expect: Z = 1
// literal: the printed rules can overwrite a temporary
