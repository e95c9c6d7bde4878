Y = 1;
while (X != 0) {
    X--;
    Y *= 2;
}
