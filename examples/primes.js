// Prints the primes below 50, by the sieve of Eratosthenes.
const limit = 50;
const crossed = new Array(limit);
for (let n = 2; n < limit; n++) {
    if (crossed[n]) continue;
    console.log(n);
    for (let multiple = n * n; multiple < limit; multiple += n) {
        crossed[multiple] = true;
    }
}

// needs: ibm650
// expect output: 2 3 5 7 11 13 17 19 23 29 31 37 41 43 47
