// A template shows an array as it is when its turn comes.
a = [1, 2];
console.log(`${a} ${a.pop()} ${a}`);

// needs: ibm650
// expect text: "1,2 2 1\n"
