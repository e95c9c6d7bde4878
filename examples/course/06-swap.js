T = X;
X = Y;
Y = T;
