import { readFileSync, renameSync, rmSync } from 'node:fs';
import type { Report } from '../lib/index.js';
import { FORMS, grouped, shuffled, writeFolder, writeInput } from './inputs.js';
import { contender, OUTPUT, printTable, RSA_ESS, time, timeAndWeigh } from './measure.js';

const MOST_MEBIBYTES = 200;
const MOST_GROWTH = 1.5;

interface Shape {
  label: string;
  /** Makes what it needs beyond the files of the shapes before it. */
  prepare?(records: number): void;
  words: string;
  pipe?: string;
  /** 1 where every line is faulty or differs. */
  status?: number;
  /** Its report does not count the input's details. */
  withoutReport?: boolean;
}

const keepOutput = (): void => renameSync(OUTPUT, 'ess.txt');

const SHAPES: Shape[] = [
  {
    label: 'convert: many employers, each together',
    prepare: (records) => writeInput('cra.txt', FORMS.cra, grouped(records)),
    words: `convert cra.txt -o ${OUTPUT}`,
  },
  { label: 'check: that output', prepare: keepOutput, words: 'check ess.txt' },
  {
    label: 'check: every line faulty',
    prepare: () =>
      time(
        `mawk '/^D/ { $0 = substr($0, 1, 10) "000" substr($0, 14) } { printf "%s%s", (NR > 1 ? "\\n" : ""), $0 }' ess.txt > other.txt`,
      ),
    words: 'check other.txt',
    status: 1,
  },
  { label: 'convert: into a slow reader', words: 'convert < cra.txt', pipe: contender('slow-reader') },
  {
    label: 'convert: history as large as the input',
    prepare: () => time(`${RSA_ESS} convert cra.txt --pay-date 2017-08-31 -o other.txt`),
    words: `convert cra.txt --history other.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: enrollment as large as the input',
    prepare: (records) => writeInput('other.txt', FORMS.enrollment, grouped(records)),
    words: `convert cra.txt --enrollment other.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: payroll as large as the input',
    prepare(records) {
      writeInput('cra.txt', FORMS.bareCra, grouped(records));
      writeInput('other.txt', FORMS.payroll, shuffled(records));
    },
    words: `convert cra.txt -c bare.yaml --payroll other.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: register, and a staff list as large',
    prepare(records) {
      writeInput('cra.txt', FORMS.register, grouped(records));
      writeInput('other.txt', FORMS.staff, shuffled(records));
    },
    words: `convert cra.txt -c register.yaml --staff other.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: a file for each employer',
    prepare: (records) => writeFolder('folder', records),
    words: `convert folder -o ${OUTPUT}`,
  },
  {
    label: 'convert: employers and SSNs shuffled',
    prepare: (records) => writeInput('cra.txt', FORMS.cra, shuffled(records)),
    words: `convert cra.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: one employer',
    prepare: (records) => writeInput('cra.txt', FORMS.cra, grouped(records, records)),
    words: `convert cra.txt -o ${OUTPUT}`,
  },
  { label: 'check: one employer', prepare: keepOutput, words: 'check ess.txt' },
  { label: 'show --to csv: one employer', words: `show ess.txt --to csv -o ${OUTPUT}` },
  { label: 'mask: one employer', words: 'mask ess.txt -o other.txt', withoutReport: true },
  {
    label: 'diff: one employer, every member replaced',
    words: `diff ess.txt other.txt --adjustments ${OUTPUT}`,
    withoutReport: true,
    status: 1,
  },
];

function measureShape(
  { label, prepare, words, pipe, status, withoutReport }: Shape,
  records: number,
): { seconds: number; mebibytes: number } {
  prepare?.(records);
  rmSync('report.json', { force: true });
  const command = `${RSA_ESS} ${words}`;
  if (withoutReport) return timeAndWeigh(command, status);
  const result = timeAndWeigh(`${command} --report report.json${pipe ? ` | ${pipe}` : ''}`, status);
  const { totals, errors }: Report = JSON.parse(readFileSync('report.json', 'utf8'));
  if (totals.details !== records || (status ? errors < records : errors > 0))
    throw new Error(`"${label}" saw ${totals.details} details and ${errors} errors.`);
  return result;
}

/** Returns whether every shape stays within the bound, and near its peak at a tenth of the size. */
export function benchMemory(records: number): boolean {
  const sizes = [records / 10, records];
  const [small, large] = sizes.map((size) => SHAPES.map((shape) => measureShape(shape, size)));
  const rows = SHAPES.map(({ label }, index) => {
    const [a, b] = [small[index], large[index]];
    const holds = b.mebibytes <= MOST_MEBIBYTES && b.mebibytes <= a.mebibytes * MOST_GROWTH;
    return [
      label,
      a.mebibytes.toFixed(0),
      b.mebibytes.toFixed(0),
      (b.mebibytes / a.mebibytes).toFixed(2),
      a.seconds.toFixed(1),
      b.seconds.toFixed(1),
      holds ? 'holds' : 'MISSED',
    ];
  });
  const [few, many] = sizes.map((size) => `${size / 1e6}M`);
  printTable([['Work', `MiB at ${few}`, `MiB at ${many}`, 'Growth', `s at ${few}`, `s at ${many}`, ''], ...rows]);
  return rows.every((row) => row.at(-1) === 'holds');
}
