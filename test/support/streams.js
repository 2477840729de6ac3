// Ways to run streams.
const { Readable, Transform } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { checkRules, decodeRecords, encodeEss, mapCra, splitLines } = require('rsa-ess');
const { TITLES, row, table } = require('./ess.js');
const { collector, named } = require('./run.js');

const STAGES = [splitLines, decodeRecords, mapCra, checkRules, encodeEss];

/** The five stages, of which only the one at `at` is given the options. */
const stagesWith = (options, at = 0) => STAGES.map((stage, index) => stage(index === at ? options : undefined));

/** The blocks of records of `{ name: content }`. Each file has a decoder of its own, and comes in chunks of `size` bytes. */
async function* decodedBlocks(files, options, size) {
  for (const [fileName, text] of Object.entries(files)) {
    const { bytes } = named(fileName, text, size);
    yield* bytes.pipe(splitLines({ ...options, fileName })).pipe(decodeRecords());
  }
}

/** A user's stream that holds each block back for a moment. */
const slowStream = () =>
  new Transform({ objectMode: true, transform: (block, _encoding, done) => setTimeout(done, 20, null, block) });

/** Runs a text, or a source of its own, through stages. Returns `text`, `findings`, and `error` if it failed. */
async function flow(input, ...stages) {
  const [output, findings] = [collector(), []];
  for (const stage of stages) stage.on?.('finding', (finding) => findings.push(finding));
  const source = typeof input === 'string' || Buffer.isBuffer(input) ? Readable.from([Buffer.from(input)]) : input;
  const error = await pipeline(source, ...stages, output).catch((failure) => failure);
  return { text: output.text(), findings, error };
}

/** The objects that come out of stages. */
function objectsOf(input, ...stages) {
  return pipeline(typeof input === 'string' ? [input] : input, ...stages, (objects) => objects.toArray());
}

/** A table of employers with 500 members each, an employer at a time. `state.count` says how many have been taken. */
function* employers(count, state = {}) {
  yield table(TITLES);
  for (state.count = 0; state.count < count; state.count++) {
    const employer = `T${100 + state.count}`;
    yield table(...Array.from({ length: 500 }, (_, index) => row({ employer, ssn: 421550001 + index })));
  }
}

module.exports = { STAGES, decodedBlocks, employers, flow, objectsOf, slowStream, stagesWith };
