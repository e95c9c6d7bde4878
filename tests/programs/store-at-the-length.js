// A store just past the end changes the length, which is the index here, and the value too.
a = [7];
a.push(8);
a[a.length] = 9;
console.log(a[a.length] = a.length, a);

// needs: ibm650
// expect text: "3 [ 7, 8, 9, 3 ]\n"
