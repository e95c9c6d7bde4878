// Blocks that are never open together may use one name for different things.
{ const row = [4, 5, 6]; first = row[2] }
{ let row = 9; second = row }
{ let row; row = [7]; third = row[0] + row.length }
{ let row = new Array(3); fourth = row[2] }
// needs: ibm650
// expect: first = 6
// expect: second = 9
// expect: third = 8
// expect: fourth = 0
