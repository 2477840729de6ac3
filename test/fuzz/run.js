// npm run fuzz -- [--seed N] [--seconds N | --count N] [--only cra,date] [--from N]
// The cases run in a worker, so that one that never returns can be named and stopped.
const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { inspect, parseArgs } = require('node:util');
const { isMainThread, parentPort, Worker, workerData } = require('node:worker_threads');
const { randomOf } = require('./damage.js');
const TARGETS = require('./targets.js');

const HANG_MS = 20_000;
const MOST_FAILURES_SHOWN = 3;

async function work({ seed, seconds, count, from, names, folder }) {
  const deadline = Date.now() + seconds * 1000;
  for (let index = from; index < from + count && Date.now() < deadline; index++) {
    for (const name of names) {
      let input;
      const note = (damaged) => {
        input = damaged;
        return damaged;
      };
      parentPort.postMessage({ name, index });
      try {
        const wasRead = await TARGETS[name](randomOf(seed, index), note, folder);
        parentPort.postMessage({ name, index, outcome: wasRead ? 'read' : 'refused' });
      } catch (error) {
        const failure = `${error.stack}\nInput: ${inspect(input, { maxStringLength: 1500 })}`;
        parentPort.postMessage({ name, index, outcome: 'failed', failure });
      }
    }
  }
  parentPort.postMessage({ isDone: true });
}

function readOptions() {
  const options = Object.fromEntries(
    ['seed', 'seconds', 'count', 'from', 'only'].map((name) => [name, { type: 'string' }]),
  );
  const {
    seed = 1,
    count = Infinity,
    seconds = count < Infinity ? Infinity : 60,
    from = 0,
    only,
  } = parseArgs({ options }).values;
  const numbers = { seed: Number(seed), seconds: Number(seconds), count: Number(count), from: Number(from) };
  const names = only?.split(',') ?? Object.keys(TARGETS);
  if (Object.values(numbers).some((number) => !(number >= 0)) || names.some((name) => !(name in TARGETS)))
    throw new Error(`--seed, --seconds, --count and --from take numbers, and --only some of ${Object.keys(TARGETS)}.`);
  return { ...numbers, names };
}

function main() {
  const options = readOptions();
  const folder = mkdtempSync(join(tmpdir(), 'rsa-ess-fuzz-'));
  const counts = Object.fromEntries(options.names.map((name) => [name, { read: 0, refused: 0, failed: 0 }]));
  const worker = new Worker(__filename, { workerData: { ...options, folder } });
  let latest = { name: options.names[0], index: options.from };
  const fail = (failure) => {
    process.exitCode = 1;
    const { name, index } = latest;
    if (++counts[name].failed <= MOST_FAILURES_SHOWN)
      console.error(`npm run fuzz -- --seed ${options.seed} --only ${name} --from ${index} --count 1\n${failure}\n`);
  };
  const watchdog = setTimeout(() => worker.terminate(), HANG_MS);
  let unfinished = 'The case hangs.';
  worker.on('message', (message) => {
    watchdog.refresh();
    if (message.isDone) unfinished = undefined;
    else latest = message;
    if (message.failure) fail(message.failure);
    else if (message.outcome) counts[message.name][message.outcome]++;
  });
  worker.on('error', (error) => {
    unfinished = error.stack;
  });
  worker.on('exit', () => {
    clearTimeout(watchdog);
    rmSync(folder, { recursive: true });
    if (unfinished) fail(unfinished);
    for (const [name, { read, refused, failed }] of Object.entries(counts))
      console.log(`${name}: ${read} read, ${refused} refused, ${failed} failed`);
  });
}

if (isMainThread) main();
else work(workerData);
