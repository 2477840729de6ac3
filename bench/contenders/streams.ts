import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
// The package itself, as a program loads it. The benchmark's own copy of lib has no entry for a worker.
import { checkRules, createConverter, decodeRecords, encodeEss, mapCra, splitLines } from 'rsa-ess';

const [form, input, output] = process.argv.slice(2);
const options = { config: 'rsa-ess.yaml', fileName: input };
pipeline([
  createReadStream(input, { highWaterMark: 2 ** 20 }),
  ...(form === 'converter'
    ? [createConverter(options)]
    : [splitLines(options), decodeRecords(), mapCra(), checkRules(), encodeEss()]),
  createWriteStream(output, { highWaterMark: 2 ** 20 }),
]);
