x = 9999999999; y = x; y -= 1; x += z;
// only: ibm650
// given: --set z=0
// expect: y = 9999999998
// given: --set z=1
// expect fault: overflow
