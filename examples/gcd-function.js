// Euclid's greatest common divisor, as a function that calls itself.
function gcd(a, b) {
    return b == 0 ? a : gcd(b, a % b);
}

// given: --set a=48 --set b=18
// expect: gcd = 6
