Y = 0;
while (X != 0) {
    Y += X;
    X--;
}
