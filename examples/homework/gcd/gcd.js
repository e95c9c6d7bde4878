// Euclid's method: W ends as the GCD.
while (X != 0) {
    Z = W % X;
    W = X;
    X = Z;
}
