// Factorial, by recursion. Each call waits on the stack for the next one's answer.
function factorial(n) {
    if (n == 0) return 1;
    return n * factorial(n - 1);
}

// given: --set n=5
// expect: factorial = 120
