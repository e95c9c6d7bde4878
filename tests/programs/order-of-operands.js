// The handout takes the right operand first, but the call on the right changes the left one.
let x = 1;
function bump() { x += 10; return 2; }
y = x + bump();
z = x++ - x;

// expect: y = 3
// expect: z = -1
