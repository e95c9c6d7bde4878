a = [read(), read() - read(), 9999];
a = [a[1], a[0], a.length];
for (i = 0; i < 2; i++) { b = new Array(2); b[i]++; b[i] += a[i]; }
console.log(a[0], b[0], b[1], a[read()]);
// needs: ibm650
// given: --input "5 10 3 2"
// expect output: 7 0 6 3
// expect: a = [7, 5, 3]
// given: --input "5 10 3 3"
// expect fault: out-of-bounds
// given: --input "5 10 3 -1"
// expect fault: out-of-bounds
// given: --input "5 10"
// expect fault: out-of-cards
