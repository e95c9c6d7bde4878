while (X != 0) {
    Z = W % X;
    W = X;
    X = Z;
}
