import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { checkRules, decodeRecords, encodeEss, mapCra, splitLines } from '../../lib/index.js';

const [input, output] = process.argv.slice(2);
pipeline(
  createReadStream(input, { highWaterMark: 2 ** 20 }),
  splitLines(),
  decodeRecords({ config: 'rsa-ess.yaml', fileName: input }),
  mapCra(),
  checkRules(),
  encodeEss(),
  createWriteStream(output, { highWaterMark: 2 ** 20 }),
);
