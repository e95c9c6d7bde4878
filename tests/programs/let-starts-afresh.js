let s = 0;
for (let i = 0; i < 3; i++) {
    let t;
    if (i == 0) t = 5;
    if (t) s += t;
}

// expect: s = 5
