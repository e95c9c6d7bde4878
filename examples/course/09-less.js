Z = X < Y;
