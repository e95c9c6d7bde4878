Y = X;
