x = -128;
w = Math.min(x, 127);
z = Math.max(x, 127);
// expect: w = -128
// expect: z = 127
// literal: the printed rules cannot load -128
