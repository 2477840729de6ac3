import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const [input, output] = process.argv.slice(2);
pipeline(createReadStream(input, { highWaterMark: 2 ** 20 }), createWriteStream(output));
