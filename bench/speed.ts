import { renameSync } from 'node:fs';
import { FORMS, grouped, ordered, writeInput } from './inputs.js';
import { contender, digestOf, MAWK, median, NODE, OUTPUT, printTable, RSA_ESS, time, timeAndWeigh } from './measure.js';

const SMALL_JOB_RECORDS = 100;

interface Contender {
  label: string;
  command: string;
  /** The file that its output must equal. DuckDB is spared the headers and footers. */
  equals?: 'ess.txt' | 'details.txt' | 'cra.txt' | 'small-ess.txt';
  /** How many times as often as the others it runs. */
  share?: number;
}

const convert = (words: string): string => `${RSA_ESS} convert ${words}`;

const CONTENDERS = {
  cra: { label: 'rsa-ess, CRA', command: convert(`cra.txt -o ${OUTPUT}`), equals: 'ess.txt' },
  unordered: {
    label: 'rsa-ess, CRA, members in no order',
    command: convert(`unordered.txt -o ${OUTPUT}`),
    equals: 'ess.txt',
  },
  untuned: {
    label: 'rsa-ess, CRA, without its V8 flag',
    command: `${contender('untuned')} convert cra.txt -o ${OUTPUT}`,
    equals: 'ess.txt',
  },
  oneThread: { label: 'rsa-ess, CRA, --jobs 1', command: convert(`cra.txt --jobs 1 -o ${OUTPUT}`), equals: 'ess.txt' },
  piped: {
    label: 'rsa-ess, CRA, standard input to standard output',
    command: convert(`< cra.txt > ${OUTPUT}`),
    equals: 'ess.txt',
  },
  redirected: {
    label: 'rsa-ess, CRA, named file to standard output',
    command: convert(`cra.txt > ${OUTPUT}`),
    equals: 'ess.txt',
  },
  converter: {
    label: 'rsa-ess, CRA, createConverter',
    command: `${contender('streams')} converter cra.txt ${OUTPUT}`,
    equals: 'ess.txt',
  },
  transforms: {
    label: 'rsa-ess, CRA, the five stages',
    command: `${contender('streams')} stages cra.txt ${OUTPUT}`,
    equals: 'ess.txt',
  },
  mawk: { label: 'mawk, CRA', command: `${MAWK} cra.txt > ${OUTPUT}`, equals: 'ess.txt' },
  duckCra: { label: 'DuckDB, CRA', command: `${contender('duckdb')} cra ${OUTPUT}`, equals: 'details.txt' },
  plain: {
    label: 'split2 and zod, an object for each record',
    command: `${contender('plain')} cra.txt ${OUTPUT}`,
    equals: 'ess.txt',
    share: 0.4,
  },
  copy: {
    label: 'Node copying the CRA file (the floor)',
    command: `${contender('copy')} cra.txt ${OUTPUT}`,
    equals: 'cra.txt',
  },
  table: { label: 'rsa-ess, CSV', command: convert(`table.csv -o ${OUTPUT}`), equals: 'ess.txt' },
  duckTable: { label: 'DuckDB, CSV', command: `${contender('duckdb')} table ${OUTPUT}`, equals: 'details.txt' },
  join: {
    label: 'rsa-ess, join',
    command: convert(`bare.txt -c bare.yaml --payroll payroll.csv -o ${OUTPUT}`),
    equals: 'ess.txt',
  },
  duckJoin: { label: 'DuckDB, join', command: `${contender('duckdb')} join ${OUTPUT}`, equals: 'details.txt' },
  check: { label: 'rsa-ess check', command: `${RSA_ESS} check ess.txt --strict` },
  small: {
    label: `rsa-ess, ${SMALL_JOB_RECORDS} CRA records`,
    command: convert(`small-whole.txt -o ${OUTPUT}`),
    equals: 'small-ess.txt',
    share: 5,
  },
  smallJoin: {
    label: `rsa-ess, ${SMALL_JOB_RECORDS} records with a payroll`,
    command: convert(`small.txt -c bare.yaml --payroll small.csv -o ${OUTPUT}`),
    equals: 'small-ess.txt',
    share: 5,
  },
  node: { label: 'node -e 0', command: `${NODE} -e 0`, share: 5 },
} satisfies Record<string, Contender>;

type Name = keyof typeof CONTENDERS;

/** Ours against the fastest of the peers. Rows without a target show what else to expect. */
const COMPARISONS: [ours: Name, peers: Name[], target?: number][] = [
  ['cra', ['mawk', 'duckCra'], 0.7],
  ['cra', ['plain']],
  ['cra', ['untuned'], 0.85],
  ['table', ['duckTable'], 1],
  ['join', ['duckJoin'], 1],
  ['check', ['cra'], 1],
  ['small', ['node'], 3.5],
  ['smallJoin', ['node']],
  ...(['unordered', 'oneThread', 'piped', 'redirected', 'converter', 'transforms'] as const).map(
    (ours): [Name, Name[]] => [ours, ['mawk', 'duckCra']],
  ),
];

function writeInputs(records: number): void {
  writeInput('cra.txt', FORMS.cra, ordered(records));
  writeInput('unordered.txt', FORMS.cra, grouped(records));
  writeInput('table.csv', FORMS.table, ordered(records));
  writeInput('bare.txt', FORMS.bareCra, ordered(records));
  writeInput('payroll.csv', FORMS.payroll, grouped(records));
  writeInput('small.txt', FORMS.bareCra, grouped(SMALL_JOB_RECORDS));
  writeInput('small.csv', FORMS.payroll, grouped(SMALL_JOB_RECORDS));
  writeInput('small-whole.txt', FORMS.cra, ordered(SMALL_JOB_RECORDS));
  // What every output must equal comes from mawk, not from the product.
  for (const [input, expected] of [
    ['cra.txt', 'ess.txt'],
    ['small-whole.txt', 'small-ess.txt'],
  ]) {
    time(`${MAWK} ${input} > ${OUTPUT}`);
    renameSync(OUTPUT, expected);
  }
  time('grep ^D ess.txt > details.txt; sync');
}

/** Returns whether every target holds. */
export async function benchSpeed(records: number, runs: number): Promise<boolean> {
  writeInputs(records);
  const entries = Object.entries<Contender>(CONTENDERS).map(([name, each]) => ({
    name,
    ...each,
    seconds: [] as number[],
    mebibytes: 0,
  }));
  for (const entry of entries) {
    entry.mebibytes = timeAndWeigh(entry.command).mebibytes;
    if (entry.equals && (await digestOf(OUTPUT)) !== (await digestOf(entry.equals)))
      throw new Error(`The output of "${entry.label}" differs from ${entry.equals}.`);
  }
  console.log('The outputs agree.');
  // Taking turns spreads the machine's slow spells over all of them.
  for (let run = 1; run <= runs; run++) {
    for (const { command, seconds, share = 1 } of entries)
      while (seconds.length < run * share) seconds.push(time(`exec ${command}`));
  }
  const medians = new Map(entries.map(({ name, seconds }) => [name, median(seconds)]));
  const secondsOf = (name: Name): number => medians.get(name) ?? Number.NaN;
  printTable([
    ['Contender', 'Median (s)', 'Range (s)', 'Peak (MiB)'],
    ...entries.map(({ label, seconds, mebibytes }) => [
      label,
      median(seconds).toFixed(3),
      `${Math.min(...seconds).toFixed(2)}-${Math.max(...seconds).toFixed(2)}`,
      mebibytes.toFixed(0),
    ]),
  ]);
  const results = COMPARISONS.map(([ours, peers, target]) => {
    const [peer] = peers.toSorted((a, b) => secondsOf(a) - secondsOf(b));
    const ratio = secondsOf(ours) / secondsOf(peer);
    return {
      cells: [CONTENDERS[ours].label, CONTENDERS[peer].label, ratio.toFixed(3), target?.toFixed(3) ?? ''],
      holds: target && ratio <= target,
    };
  });
  printTable([
    ['Ours', 'Against', 'Ratio', 'Target', ''],
    ...results.map(({ cells, holds }) => [...cells, holds === undefined ? '' : holds ? 'holds' : 'MISSED']),
  ]);
  return results.every(({ holds }) => holds !== false);
}
