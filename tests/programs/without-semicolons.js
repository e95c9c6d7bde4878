var x = 0, y = 0 /* a comment
over two lines */
do {
    ++x
    if (x === 2) continue
    if (x !== 4) y += x
    else break
} while (true)
y = y
    + 1
// expect: x = 4
// expect: y = 5
