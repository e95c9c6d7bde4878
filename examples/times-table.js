// A times table, with words around its numbers.
const n = Number(prompt("Which table?"));
for (let i = 1; i <= 3; i++) {
    const product = i * n;
    console.log(`${i} x ${n} = ${product}, which is ${product % 2 == 0 ? "even" : "odd"}`);
}

// needs: ibm650
// given: --input 7
// expect text: "1 x 7 = 7, which is odd\n2 x 7 = 14, which is even\n3 x 7 = 21, which is odd\n"
