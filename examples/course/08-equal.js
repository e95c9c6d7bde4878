Z = X == Y;
