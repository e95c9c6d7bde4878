console.log(describe(7), describe(0));

function isEven(n) { return n == 0 ? true : isOdd(n - 1); }
function isOdd(n) { return n == 0 ? false : isEven(n - 1); }
function describe(n) {
    switch (n) {
        case 0: return "zero";
        default: return n + " is odd: " + isOdd(n);
    }
}

// needs: ibm650
// expect text: "7 is odd: true zero\n"
