// Bare ECMAScript has nobody to tell, so an uncaught error ends the program.

function reportUncaught(error) {
  throw error;
}
