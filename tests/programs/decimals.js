console.log(x / y, x % y, Math.floor(x / y), Math.floor(x), Math.trunc(x));
// needs: ibm650-float
// given: --set x=-7.5 --set y=2
// expect output: -3.75 -1.5 -4 -8 -7
// given: --set x=9.9999999 --set y=0.25
// expect output: 40 0.2499999 39 9 9
// given: --set x=18181818 --set y=18181819
// expect output: 0.99999995 18181818 0 18181818 18181818
// given: --set x=-1e-9 --set y=3
// expect output: -3.3333333e-10 -1e-9 -1 -1 0
// given: --set x=99999999 --set y=-7
// expect output: -14285714 1 -14285715 99999999 99999999
// given: --set x=1e8 --set y=7
// expect fault: overflow
// given: --set x=5e7 --set y=0.5
// expect fault: overflow
// given: --set x=1e40 --set y=1e-40
// expect fault: overflow
