// @precedence javascript
"use strict";
function swap(list, i, j) { [list[i], list[j]] = [list[j], list[i]]; }
const squares = (n) => {
    const made = [];
    for (let i = 1; i <= n; i++) made.push(i ** 2);
    return made;
};
const first = squares(3), second = squares(2);
swap(first, 0, 2);
let total = 0;
for (const square of first) total = total * 10 + square;
console.log(first, second.join(" & "), total, first.pop(), first.length > 2);

// needs: ibm650
// expect text: "[ 9, 4 ] 1 & 4 941 1 false\n"
