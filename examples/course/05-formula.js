sum = X + Y;
Z = sum * (X - 2);
