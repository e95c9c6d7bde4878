if (X < Y) Z = Y;
else Z = X;
