// Z is X / Y to the nearest whole number. Halves go away from zero.
if ((X * Y) < 0) Z = Math.trunc(((2 * X) - Y) / (2 * Y));
else Z = Math.trunc(((2 * X) + Y) / (2 * Y));
