// Peak memory of each shape of work, at two sizes.
import { readFileSync, rmSync } from 'node:fs';
import type { Report } from '../lib/index.js';
import { CONFIGS, FORMS, grouped, shuffled, writeFolder, writerOf } from './inputs.js';
import { contender, type Measurement, OUTPUT, printTable, RSA_ESS, timeAndPeak, verdictOf } from './measure.js';
import type { BenchOptions } from './options.js';
import { type Recipes, Workspace } from './workspace.js';

const DEFAULT_RECORDS = 1e7;
const MOST_MEBIBYTES = 200;
const MOST_GROWTH = 1.5;

interface Shape {
  label: string;
  words: string;
  pipe?: string;
  /** Its exit code, which is 1 where every line is faulty or differs. */
  status?: number;
  /** Its report does not count the input's details. */
  withoutReport?: boolean;
  /** The name under which later shapes read its output. */
  gives?: string;
}

const SHAPES: Shape[] = [
  { label: 'convert: many employers, each together', words: `convert cra.txt -o ${OUTPUT}`, gives: 'ess.txt' },
  { label: 'check: many employers', words: 'check ess.txt' },
  { label: 'check: every line faulty', words: 'check faulty.txt', status: 1 },
  { label: 'convert: into a slow reader', words: 'convert < cra.txt', pipe: contender('slow-reader') },
  { label: 'convert: history as large as the input', words: `convert cra.txt --history august.txt -o ${OUTPUT}` },
  {
    label: 'convert: enrollment as large as the input',
    words: `convert cra.txt --enrollment enrollment.txt -o ${OUTPUT}`,
  },
  {
    label: 'convert: payroll as large as the input',
    words: `convert bare.txt -c bare.yaml --payroll payroll.csv -o ${OUTPUT}`,
  },
  {
    label: 'convert: register, and a staff list as large',
    words: `convert register.csv -c register.yaml --staff staff.csv -o ${OUTPUT}`,
  },
  { label: 'convert: a file for each employer', words: `convert folder -o ${OUTPUT}` },
  { label: 'convert: employers and SSNs shuffled', words: `convert shuffled.txt -o ${OUTPUT}` },
  { label: 'convert: one employer', words: `convert one.txt -o ${OUTPUT}`, gives: 'one-ess.txt' },
  { label: 'check: one employer', words: 'check one-ess.txt' },
  { label: 'show --to csv: one employer', words: `show one-ess.txt --to csv -o ${OUTPUT}` },
  { label: 'mask: one employer', words: `mask one-ess.txt -o ${OUTPUT}`, withoutReport: true, gives: 'masked.txt' },
  {
    label: 'diff: one employer, every member replaced',
    words: `diff one-ess.txt masked.txt --adjustments ${OUTPUT}`,
    withoutReport: true,
    status: 1,
  },
];

function recipesOf(records: number): Recipes {
  return {
    ...CONFIGS,
    ...Object.fromEntries(SHAPES.flatMap(({ gives, words }) => (gives ? [[gives, `${RSA_ESS} ${words}`]] : []))),
    'cra.txt': writerOf(FORMS.cra, () => grouped(records)),
    'faulty.txt': `mawk '/^D/ { $0 = substr($0, 1, 10) "000" substr($0, 14) } { printf "%s%s", (NR > 1 ? "\\n" : ""), $0 }' ess.txt > ${OUTPUT}`,
    'august.txt': `${RSA_ESS} convert cra.txt --pay-date 2017-08-31 -o ${OUTPUT}`,
    'enrollment.txt': writerOf(FORMS.enrollment, () => grouped(records)),
    'bare.txt': writerOf(FORMS.bareCra, () => grouped(records)),
    'payroll.csv': writerOf(FORMS.payroll, () => shuffled(records)),
    'register.csv': writerOf(FORMS.register, () => grouped(records)),
    'staff.csv': writerOf(FORMS.staff, () => shuffled(records)),
    folder: (name) => writeFolder(name, records),
    'shuffled.txt': writerOf(FORMS.cra, () => shuffled(records)),
    'one.txt': writerOf(FORMS.cra, () => grouped(records, records)),
  };
}

function measureShape({ label, words, pipe, status, withoutReport }: Shape, records: number): Measurement {
  rmSync('report.json', { force: true });
  const command = `${RSA_ESS} ${words}`;
  if (withoutReport) return timeAndPeak(command, status);
  const result = timeAndPeak(`${command} --report report.json${pipe ? ` | ${pipe}` : ''}`, status);
  const { totals, errors }: Report = JSON.parse(readFileSync('report.json', 'utf8'));
  if (totals.details !== records || (status ? errors < records : errors > 0))
    throw new Error(`"${label}" saw ${totals.details} details and ${errors} errors.`);
  return result;
}

/** Returns whether every shape stays within the bound, and near its peak at a tenth of the size. */
export function benchMemory({ root, records = DEFAULT_RECORDS, only, largeOnly }: BenchOptions): boolean {
  const shapes = SHAPES.filter(({ label }) => only.test(label));
  if (shapes.length === 0) return true;
  const sizes = largeOnly ? [records] : [records / 10, records];
  const names = sizes.map((size) => `${size / 1e6}M`);
  const bySize = sizes.map((size, place) => {
    const workspace = new Workspace(root, `memory-${size}`, recipesOf(size));
    return shapes.map((shape, index) => {
      workspace.prepare(shape.words);
      const result = measureShape(shape, size);
      console.log(
        `${shape.label}, ${names[place]}: ${result.mebibytes.toFixed(0)} MiB, ${result.seconds.toFixed(1)} s`,
      );
      if (shape.gives) workspace.adoptOutput(shape.gives);
      workspace.keepOnlyFor(...shapes.slice(index + 1).map(({ words }) => words));
      return result;
    });
  });
  const rows = shapes.map(({ label }, index) => {
    const results = bySize.map((each) => each[index]);
    const peak = results[results.length - 1].mebibytes;
    const growth = peak / results[0].mebibytes;
    const holds = peak <= MOST_MEBIBYTES && growth <= MOST_GROWTH;
    const peaks = results.map(({ mebibytes }) => mebibytes.toFixed(0));
    const times = results.map(({ seconds }) => seconds.toFixed(1));
    return { cells: [label, ...peaks, largeOnly ? '' : growth.toFixed(2), ...times, verdictOf(holds)], holds };
  });
  printTable([
    ['Work', ...names.map((name) => `MiB at ${name}`), 'Growth', ...names.map((name) => `s at ${name}`), ''],
    ...rows.map(({ cells }) => cells),
  ]);
  return rows.every(({ holds }) => holds);
}
