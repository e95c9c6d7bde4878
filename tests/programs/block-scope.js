let x = 1
{ let x = 2; y = x }
for (let i = 0; i < 2; i++) { const x = 5; y += x }
i = 9
z = x
// expect: y = 12
// expect: z = 1
// expect: i = 9
