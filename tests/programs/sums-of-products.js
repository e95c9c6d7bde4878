a = [2, 3];
console.log((x * x) + (y * y) - (x * y) + 1, Math.hypot(x, y), Math.hypot(x, y, 12, 84));
console.log(Math.floor(-1.5e12), 9999 * 10001, a[x - 2]);
// needs: ibm650-float
// given: --set x=3 --set y=4
// expect output: 14 5 85 -1500000000000 99999999 3
// given: --set x=2.5 --set y=0
// expect fault: out-of-bounds
