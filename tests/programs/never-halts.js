while (x != 1) { x = (x + 2) % 100; }
// given: --set x=0
// expect fault: never-halts
// given: --set x=0 --max-steps 100
// expect fault: step-limit
// given: --set x=3
// expect: x = 1
