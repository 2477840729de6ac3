import { execSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { STATE_MEMBERS } from '../lib/commands/sample/state-year.js';
import { ROOT, tablesPrinted } from './measure.js';
import { benchMemory } from './memory.js';
import type { BenchOptions } from './options.js';
import { benchPage } from './page.js';
import { benchScale } from './scale.js';
import { benchSpeed } from './speed.js';
import { benchState, STATE_PARTS } from './state.js';

const PARTS = [...STATE_PARTS, 'speed', 'scale', 'memory', 'page'];

const USAGE = `npm run bench -- [${PARTS.join('] [')}] [options]

  --runs N       how many turns each contender takes (default: 7, and 3 in scale)
  --only REGEX   only the rows whose label matches, with their peers; scale and page ignore it
  --keep DIR     make the inputs in DIR, leave them there, and use those that are there
  --members N    the size of one state (default: ${STATE_MEMBERS})
  --seed N       the seed of the state (default: 1)
  --records N    the size of speed and memory (default: 2 million and 10 million)
  --large-only   in memory, leave out the runs at a tenth of the size

Every contender runs on the Node that runs the benchmark. To choose another, run this after npm run bench has built it:
  /path/to/node dist/.bench/bench/run.js [parts] [options]`;

function installPeers(): void {
  const folder = join(ROOT, 'bench');
  if (!existsSync(join(folder, 'node_modules', '@duckdb')))
    execSync('npm install --no-package-lock --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}

function wholeNumber(name: string, text: string | undefined, least = 1): number | undefined {
  if (text === undefined) return undefined;
  if (Number.isInteger(Number(text)) && Number(text) >= least) return Number(text);
  throw new Error(`--${name} must be a whole number from ${least}.`);
}

async function runParts(parts: readonly string[], options: BenchOptions): Promise<boolean> {
  if (parts.some((part) => part === 'speed' || STATE_PARTS.includes(part))) installPeers();
  const results = [
    !parts.some((part) => STATE_PARTS.includes(part)) || (await benchState(parts, options)),
    !parts.includes('speed') || (await benchSpeed(options)),
    !parts.includes('scale') || benchScale(options),
    !parts.includes('memory') || benchMemory(options),
    !parts.includes('page') || (await benchPage(options)),
  ];
  if (tablesPrinted() === 0) throw new Error('No row of these parts matches --only.');
  return results.every((holds) => holds);
}

async function main(): Promise<void> {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: text,
      only: text,
      keep: text,
      members: text,
      seed: text,
      records: text,
      'large-only': flag,
      help: flag,
    },
  });
  if (values.help) return console.log(USAGE);
  if (positionals.some((part) => !PARTS.includes(part))) throw new Error(`The parts are ${PARTS.join(', ')}.`);
  const settings = {
    records: wholeNumber('records', values.records),
    members: wholeNumber('members', values.members) ?? STATE_MEMBERS,
    seed: wholeNumber('seed', values.seed, 0) ?? 1,
    runs: wholeNumber('runs', values.runs),
    only: new RegExp(values.only ?? '', 'i'),
    largeOnly: values['large-only'] ?? false,
  };
  console.log(
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}. The benchmark needs mawk and GNU time.`,
  );
  // npm runs a script in the package's folder, and names the user's folder in INIT_CWD.
  const root = values.keep
    ? { path: resolve(process.env.INIT_CWD ?? '', values.keep), isKept: true }
    : { path: mkdtempSync(join(tmpdir(), 'rsa-ess-bench-')), isKept: false };
  try {
    const holds = await runParts(positionals.length > 0 ? positionals : PARTS, { ...settings, root });
    console.log(holds ? 'Every target holds.' : 'Not every target holds: see the rows marked MISSED.');
  } finally {
    process.chdir(ROOT);
    if (!root.isKept) rmSync(root.path, { recursive: true });
  }
}

main();
