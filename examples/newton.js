// Newton's square root of a card, beside the machine's own, which cuts its last digit off.
const x = read();
let guess = x;
while (Math.abs((guess * guess) - x) > (x * 1e-7)) {
    guess = (guess + (x / guess)) / 2;
}
console.log(guess, Math.sqrt(x));

// needs: ibm650-float
// given: --input 2
// expect output: 1.4142136 1.4142135
