// One month of CRA records, in each form and by each way of running.
import { CONFIGS, FORMS, grouped, ordered, writerOf } from './inputs.js';
import { contender, MAWK, NODE, OUTPUT, RSA_ESS } from './measure.js';
import type { BenchOptions } from './options.js';
import { type Comparison, type Contender, race } from './race.js';
import { Workspace } from './workspace.js';

const DEFAULT_RECORDS = 2e6;
const SMALL_JOB_RECORDS = 100;
const SMALL_EMPLOYER_MEMBERS = 50;

const convert = (words: string): string => `${RSA_ESS} convert ${words}`;
const ours = (label: string, command: string): Contender => ({
  label: `rsa-ess, ${label}`,
  command,
  equals: 'ess.txt',
});

/** DuckDB is spared the headers and footers. */
const duckDb = (label: string, query: string, inputs: string): Contender => ({
  label: `DuckDB, ${label}`,
  command: `${contender('duckdb')} ${query} ${OUTPUT} ${inputs}`,
  equals: 'details.txt',
});

const smallJob = (label: string, words: string): Contender => ({
  label: `rsa-ess, ${SMALL_JOB_RECORDS} ${label}`,
  command: convert(`${words} -o ${OUTPUT}`),
  equals: 'small-ess.txt',
  runsPerTurn: 5,
});

const cra = ours('CRA, employers of 2,000', convert(`cra.txt -o ${OUTPUT}`));
const mawk: Contender = {
  label: 'mawk, employers of 2,000',
  command: `${MAWK} cra.txt > ${OUTPUT}`,
  equals: 'ess.txt',
};
const duckCra = duckDb('CRA', 'cra', 'cra.txt');
const manyEmployers: Contender = {
  label: `rsa-ess, CRA, employers of ${SMALL_EMPLOYER_MEMBERS}`,
  command: convert(`many.txt -o ${OUTPUT}`),
  equals: 'many-ess.txt',
};
const mawkMany: Contender = {
  label: `mawk, employers of ${SMALL_EMPLOYER_MEMBERS}`,
  command: `${MAWK} many.txt > ${OUTPUT}`,
  equals: 'many-ess.txt',
};
const plain: Contender = {
  label: 'split2 and zod, an object for each record',
  command: `${contender('plain')} cra.txt ${OUTPUT}`,
  equals: 'ess.txt',
  runsPerTurn: 0.4,
};
const copy: Contender = {
  label: 'Node copying the CRA file (the floor)',
  command: `${contender('copy')} cra.txt ${OUTPUT}`,
  equals: 'cra.txt',
};
const node: Contender = { label: 'node -e 0', command: `${NODE} -e 0`, runsPerTurn: 5 };

const OTHER_WAYS = [
  ours('CRA, members in no order', convert(`unordered.txt -o ${OUTPUT}`)),
  ours('CRA, --jobs 1', convert(`cra.txt --jobs 1 -o ${OUTPUT}`)),
  ours('CRA, standard input to standard output', convert(`< cra.txt > ${OUTPUT}`)),
  ours('CRA, named file to standard output', convert(`cra.txt > ${OUTPUT}`)),
  ours('CRA, the five stages', `${contender('streams')} stages cra.txt ${OUTPUT}`),
];

const COMPARISONS: Comparison[] = [
  [cra, [mawk], 0.6],
  [manyEmployers, [mawkMany], 0.8],
  [ours('CRA, createConverter', `${contender('streams')} converter cra.txt ${OUTPUT}`), [mawk], 0.8],
  [cra, [duckCra], 0.7],
  [cra, [plain]],
  [ours('CSV', convert(`table.csv -o ${OUTPUT}`)), [duckDb('CSV', 'table', 'table.csv')], 1],
  [
    ours('join', convert(`bare.txt -c bare.yaml --payroll payroll.csv -o ${OUTPUT}`)),
    [duckDb('join', 'join', 'bare.txt payroll.csv')],
    1,
  ],
  [{ label: 'rsa-ess check', command: `${RSA_ESS} check ess.txt --strict` }, [cra], 1],
  [smallJob('CRA records', 'small-whole.txt'), [node], 3.5],
  [smallJob('records with a payroll', 'small.txt -c bare.yaml --payroll small.csv'), [node]],
  ...OTHER_WAYS.map((way): Comparison => [way, [mawk, duckCra]]),
  [copy, [mawk]],
];

/** Returns whether every target holds. */
export function benchSpeed(options: BenchOptions): Promise<boolean> {
  const { root, records = DEFAULT_RECORDS } = options;
  const workspace = new Workspace(root, `speed-${records}`, {
    ...CONFIGS,
    'cra.txt': writerOf(FORMS.cra, () => ordered(records)),
    'many.txt': writerOf(FORMS.cra, () => ordered(records, SMALL_EMPLOYER_MEMBERS)),
    'unordered.txt': writerOf(FORMS.cra, () => grouped(records)),
    'table.csv': writerOf(FORMS.table, () => ordered(records)),
    'bare.txt': writerOf(FORMS.bareCra, () => ordered(records)),
    'payroll.csv': writerOf(FORMS.payroll, () => grouped(records)),
    'small.txt': writerOf(FORMS.bareCra, () => grouped(SMALL_JOB_RECORDS)),
    'small.csv': writerOf(FORMS.payroll, () => grouped(SMALL_JOB_RECORDS)),
    'small-whole.txt': writerOf(FORMS.cra, () => ordered(SMALL_JOB_RECORDS)),
    // What every output must equal comes from mawk, not from the product.
    'ess.txt': mawk.command,
    'many-ess.txt': mawkMany.command,
    'small-ess.txt': `${MAWK} small-whole.txt > ${OUTPUT}`,
    'details.txt': `grep ^D ess.txt > ${OUTPUT}`,
  });
  return race(workspace, COMPARISONS, options);
}
