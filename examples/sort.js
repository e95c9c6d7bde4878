// Reads five cards, and prints them in order: insertion sort.
const a = new Array(5);
for (let i = 0; i < a.length; i++) {
    const card = read();
    let j = i;
    while (j > 0 && a[j - 1] > card) {
        a[j] = a[j - 1];
        j--;
    }
    a[j] = card;
}
for (let i = 0; i < a.length; i++) console.log(a[i]);

// needs: ibm650
// given: --input "30 -4 12 12 7"
// expect output: -4 7 12 12 30
