// The sum of an array. On PIPPIN, the program changes its own LOD to reach each element.
a = [3, 1, 4];
sum = 0;
for (i = 0; i < 3; i++) sum += a[i];

// expect: sum = 8
