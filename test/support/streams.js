// Ways to run streams.
const { Readable } = require('node:stream');
const { pipeline } = require('node:stream/promises');
const { TITLES, row, table } = require('./ess.js');
const { collector } = require('./run.js');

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

module.exports = { employers, flow, objectsOf };
