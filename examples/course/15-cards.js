width = read();
height = read();
console.log(2 * (width + height));
