// Preloaded, this makes the product lose a cent whenever it combines two rows, on every thread.
const columns = require('../../dist/lib/records/columns.js');

const { addCells } = columns;
columns.addCells = (a, b) => addCells(a, b) - Number(a > 0 && b > 0);
