// Euclid's method: W ends as the greatest common divisor of W and X.
while (X != 0) {
    Z = W % X;
    W = X;
    X = Z;
}
