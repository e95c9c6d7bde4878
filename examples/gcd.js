// Euclid's method: W ends as the GCD.
while (X != 0) {
    Z = W % X;
    W = X;
    X = Z;
}

// given: --set W=48 --set X=18
// expect: W = 6
// given: --set W=17 --set X=5
// expect: W = 1
