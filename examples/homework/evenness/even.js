// The accumulator ends as 1 if X is even, and as 0 if it is odd.
Y = (X % 2) == 0;
