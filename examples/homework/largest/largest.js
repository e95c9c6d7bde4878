console.log(Math.max(read(), read(), read()));
