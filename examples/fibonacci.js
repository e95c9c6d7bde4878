// The first 100 Fibonacci numbers, for the machine `ibm650-float`.
// From the 40th on, eight digits no longer hold them exactly:
// the 100th is really 354224848179261915075.
let previous = 0, current = 1;
for (let n = 1; n <= 100; n++) {
    console.log(current);
    const next = previous + current;
    previous = current;
    current = next;
}

// only: ibm650-float
// expect: previous = 3.542249e+20
