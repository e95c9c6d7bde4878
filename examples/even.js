// Y is 1 if X is even, and 0 if it is odd.
if ((X % 2) == 0) Y = 1;
else Y = 0;

// given: --set X=14
// expect: Y = 1
// given: --set X=-7
// expect: Y = 0
// literal: the printed rules can overwrite a temporary
