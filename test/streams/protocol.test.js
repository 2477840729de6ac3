// The converter and the loose stages as Node streams. tap fails a test on any unhandled rejection.
const { once } = require('node:events');
const { existsSync } = require('node:fs');
const { Duplex, PassThrough, Readable, compose } = require('node:stream');
const { text: readText } = require('node:stream/consumers');
const { pipeline } = require('node:stream/promises');
const { setImmediate: turn } = require('node:timers/promises');
const { gzipSync } = require('node:zlib');
const t = require('tap');
const ess = require('rsa-ess');
const { BOB, CONFIG, TITLES, batch, row, table } = require('../support/ess.js');
const { openFilesIn } = require('../support/open-files.js');
const { call, collector, job, places } = require('../support/run.js');
const { employers, flow, stagesWith } = require('../support/streams.js');

const converter = (options) => ess.createConverter({ config: CONFIG, ...options });
const loose = (options) => stagesWith({ config: CONFIG, ...options });
const FORMS = { converter: (options) => [converter(options)], stages: loose };
const GOOD = table(TITLES, row());
const BAD = table(TITLES, row(), row({ employer: 'EABC', ssn: '000120001' }));
const closed = (stream) => stream.closed || new Promise((resume) => stream.once('close', resume));

async function turns(count) {
  for (let done = 0; done < count; done++) await turn();
}

const READERS = {
  pipeline: (stream, input) => pipeline([input], stream, readText),
  'for await': (stream, input) => readText(stream.end(input)),
  compose: (stream, input) => readText(compose(new PassThrough(), stream).end(input)),
  'Readable.toWeb': (stream, input) => readText(Readable.toWeb(stream.end(input))),
  'Duplex.toWeb': (stream, input) => readText(new Blob([input]).stream().pipeThrough(Duplex.toWeb(stream))),
};

for (const [name, read] of Object.entries(READERS)) {
  t.test(`the converter under ${name}`, async (t) => {
    const stream = converter();
    t.equal(await read(stream, GOOD), batch());
    await closed(stream);
    await t.rejects(read(converter(), BAD), { code: 'RSA_ESS_DATA' });
    await t.rejects(read(converter(), ''), { finding: { rule: 'input-empty' } });
    await t.rejects(read(converter(), gzipSync(GOOD).subarray(0, -12)), { code: 'RSA_ESS_FILE' });
    await t.rejects(read(converter({ payroll: 'no-such.csv' }), GOOD), { code: 'RSA_ESS_FILE' });
  });
}

t.test('the converter is a native Duplex that finishes, ends and closes', async (t) => {
  const stream = converter();
  t.type(stream, Duplex);
  await once(stream.end(GOOD), 'finish');
  const closing = once(stream, 'close');
  t.equal(await readText(stream), batch());
  await closing;
  t.throws(() => converter({ config: { plan: 'XYZ' } }), ess.UsageError);
});

t.test('loose stages work with pipe and toWeb', async (t) => {
  const last = (input) => loose().reduce((stream, stage) => stream.pipe(stage), Readable.from([input]));
  t.equal(await readText(Readable.toWeb(last(GOOD))), batch());
  await t.rejects(readText(last(BAD)), ess.DataError);
});

for (const [name, make] of Object.entries(FORMS)) {
  t.test(`${name}: the bytes of convert, and every stream closes`, async (t) => {
    const streams = make();
    const { text } = await flow(employers(12), ...streams);
    t.ok(text === (await call(ess.convert, { 'all.csv': [...employers(12)].join('') })).text);
    await Promise.all(streams.map(closed));
  });

  t.test(`${name}: no footer ends the output after an error, and checking goes on`, async (t) => {
    const late = [row({ employer: 'EABC', ssn: '000120001' }), row({ employer: 'EDEF', ssn: BOB, units: 1000 })];
    const result = await flow([...employers(3), table(...late)], ...make());
    t.same(places(result), ['ssn-invalid@1502', 'field-overflow@1503']);
    t.type(result.error, ess.DataError);
    t.notMatch(result.text, /\nF\w+$/);
  });

  t.test(`${name}: an input that breaks off after good employers`, async (t) => {
    const result = await flow([...employers(8), '"never closed\n'], ...make());
    t.match(result.error, { code: 'RSA_ESS_DATA', finding: { line: 4002 } });
  });

  t.test(`${name}: a failure of the source or of the user's code is the pipeline's`, async (t) => {
    const failure = new Error('mine');
    const fail = () => {
      throw failure;
    };
    function* source() {
      yield GOOD;
      fail();
    }
    for (const result of [
      await flow(source(), ...make()),
      await flow(GOOD, ...make({ rules: [{ id: 'mine', check: fail }] })),
      await flow(BAD, ...make({ onFinding: fail })),
    ]) {
      t.equal(result.error, failure);
      t.notMatch(result.text, /\nF\w+$/);
    }
  });

  t.test(`${name}: a reader that waits holds the source back`, async (t) => {
    const [state, output] = [{}, new PassThrough()];
    const done = pipeline(employers(400, state), ...make(), output);
    await once(output, 'readable');
    await turns(300);
    t.ok(state.count < 200, `${state.count} employers were taken`);
    output.resume();
    await done;
    t.equal(state.count, 400);
  });

  t.test(`${name}: an abort closes the temporary files`, { skip: !existsSync('/proc/self/fd') }, async (t) => {
    const tempDir = job(t).folder;
    const openFiles = () => openFilesIn(tempDir).length;
    for (const givenTo of ['stages', 'pipeline']) {
      const [stopping, input] = [new AbortController(), new PassThrough()];
      const signal = { [givenTo]: { signal: stopping.signal } };
      const streams = make({ regroup: true, sortMemory: 1000, tempDir, ...signal.stages });
      const done = pipeline(input, ...streams, collector(), signal.pipeline ?? {});
      input.write([...employers(20)].join(''));
      for (let waited = 0; openFiles() === 0 && waited < 5000; waited++) await turn();
      t.not(openFiles(), 0);
      stopping.abort();
      await t.rejects(done, { name: 'AbortError' });
      await Promise.all(streams.map(closed));
      t.equal(openFiles(), 0);
    }
  });

  t.test(`${name}: a signal that has fired already`, async (t) => {
    const aborted = () => make({ signal: AbortSignal.abort() });
    t.match((await flow(GOOD, ...aborted())).error, { name: 'AbortError' });
    const madeEarlier = aborted();
    await turns(3);
    t.match((await flow(GOOD, ...madeEarlier)).error, { name: 'AbortError' }, 'also if the streams are joined later');
    await t.rejects(readText(aborted()[0].end(GOOD)), { name: 'AbortError' });
  });

  t.test(`${name}: leaving a loop early stops everything`, async (t) => {
    const streams = make();
    const done = pipeline(employers(100), ...streams).catch((error) => error);
    for await (const _ of streams.at(-1)) break;
    t.type(await done, Error);
    await Promise.all(streams.map(closed));
  });
}
