// The real roots of a·x² + b·x + c = 0.
d = (b * b) - (4 * a * c);
x1 = (-b + Math.sqrt(d)) / (2 * a);
x2 = (-b - Math.sqrt(d)) / (2 * a);

// needs: ibm650-float
// given: --set a=2 --set b=-7 --set c=3
// expect: x1 = 3
// expect: x2 = 0.5
// given: --set a=1 --set b=0 --set c=1
// expect fault: negative-root
