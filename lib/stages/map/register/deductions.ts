// In a register with a row for each pay code, a deduction has a row of its own. That row takes the job, the period and
// the payment reason of its member's pay, so that it is combined with that pay like any other row.

import { type Block, condense } from '../../../records/block.js';
import { derive } from '../../../records/classes.js';
import {
  BLANK_CONTRIBUTION,
  BLANK_CONTRIBUTIONS,
  type ColumnName,
  fallbackColumn,
  HEADER,
  POOL,
  REGISTER_ROW,
  REGISTER_ROWS,
  STAFF_ORIGIN,
} from '../../../records/column-names.js';
import { fillBlanks, hasBlanks, rowComparer } from '../../../records/columns.js';
import { DETAIL_KEY, type FieldName, STAFF_FIELDS } from '../../../records/fields.js';
import { BLANK, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { rowsByPayDate } from './pay-date-rows.js';

/** A deduction that agrees in these with some rows of pay belongs to those rows only. */
const JOB: readonly ColumnName[] = [
  'classification',
  'group',
  'frequency',
  'context',
  fallbackColumn('classification'),
  fallbackColumn('group'),
];
/** A register gives these on the row of regular pay, and often on no other. */
const OF_THE_CHECK = ['rateOfPay', 'rateType', 'fullTimeUnits'] as const;

/** The columns that `Deductions` changes, whether or not they vary. */
const CHANGED = ['contribution', 'actualUnits', POOL] as const;

function copyCells(columns: readonly Float64Array[], from: number, to: number): void {
  for (let index = 0; index < columns.length; index++) columns[index][to] = columns[index][from];
}

/** Places each deduction on its member's pay. It looks up its columns once, and not for each row. */
class Deductions {
  private readonly copied: Float64Array[];
  private readonly ofTheCheck: { name: FieldName; cells: Float64Array }[];
  private readonly cells: Record<
    'kinds' | 'reasons' | 'rates' | 'rsa1' | 'contributions' | 'units' | 'pools',
    Float64Array
  >;
  private readonly compare: (a: number, b: number) => number;
  private readonly compareJobs: (a: number, b: number) => number;
  private readonly regular: number;
  private pools = 0;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
  ) {
    const { spec } = context;
    const { inputs, money, batchKey } = spec.layouts.contribution;
    // This comes first, so that it orders the rows as they were read.
    this.compare = rowComparer(
      block,
      [...batchKey, 'classification', ...DETAIL_KEY, 'wages', 'rateOfPay'],
      spec.codeBook.compare,
    );
    const own: FieldName[] = [...money, 'rsa1', 'actualUnits', 'ssn', 'pid'];
    const fields = inputs.map(({ name }) => name).filter((name) => !own.includes(name));
    const varies = (name: ColumnName): boolean => typeof block.column(name) !== 'number';
    const copied = ([...fields, HEADER, STAFF_ORIGIN, ...STAFF_FIELDS.map(fallbackColumn)] as const).filter(varies);
    const ofTheCheck = OF_THE_CHECK.filter(varies);
    for (const name of new Set([...copied, ...ofTheCheck, ...CHANGED])) block.edit(name);
    this.copied = copied.map((name) => block.cells(name));
    this.ofTheCheck = ofTheCheck.map((name) => ({ name, cells: block.cells(name) }));
    this.cells = {
      kinds: block.cells(REGISTER_ROW),
      reasons: block.cells('reason'),
      rates: block.cells('rateOfPay'),
      rsa1: block.cells('rsa1'),
      contributions: block.cells('contribution'),
      units: block.cells('actualUnits'),
      pools: block.cells(POOL),
    };
    this.compareJobs = rowComparer(block, JOB, () => 1);
    this.regular = spec.code('reason', 'regular');
  }

  /** The first row of regular pay, or else the first. */
  private mainOf(rows: readonly number[]): number {
    const { reasons } = this.cells;
    let best = rows[0];
    for (let index = 1; index < rows.length; index++) {
      const row = rows[index];
      const isRegular = reasons[row] === this.regular;
      if (isRegular === (reasons[best] === this.regular) ? this.compare(row, best) < 0 : isRegular) best = row;
    }
    return best;
  }

  /** Takes the rows of one member and pay date. */
  place(rows: readonly number[]): void {
    const { kinds, reasons, contributions, units } = this.cells;
    const pay = rows.filter((row) => kinds[row] !== REGISTER_ROWS.deduction);
    if (pay.length === 0) return;
    this.checkRepeatedRsa1(rows);

    const hasOneJob = rows.every((row) => this.compareJobs(row, rows[0]) === 0);
    const payOfJob = (row: number): number[] =>
      hasOneJob ? pay : pay.filter((other) => this.compareJobs(other, row) === 0);
    for (const row of pay) if (reasons[row] !== this.regular) this.completeFrom(payOfJob(row), row);
    // One contribution that is for all the jobs puts the others into the same pool.
    const isByJob = hasOneJob || rows.every((row) => payOfJob(row).length > 0 || contributions[row] === BLANK);
    for (const row of rows) {
      if (kinds[row] !== REGISTER_ROWS.deduction) continue;
      const target = isByJob && payOfJob(row).length > 0 ? payOfJob(row) : pay;
      const main = this.mainOf(target);
      copyCells(this.copied, main, row);
      if (this.block.texts.size > 0) for (const texts of this.block.texts.values()) texts[row] = texts[main];
      units[row] = BLANK;
      if (contributions[row] !== BLANK) this.pool(row, main, target);
    }
  }

  /** An export may repeat a check's RSA-1 on each of its rows. A repeated contribution is caught by the rate rule. */
  private checkRepeatedRsa1(rows: readonly number[]): void {
    const { rsa1, reasons } = this.cells;
    const cents = orZero(rsa1[rows[0]]);
    if (cents === 0) return;
    const isSame = (cells: Float64Array): boolean => rows.every((row) => cells[row] === cells[rows[0]]);
    if (!isSame(rsa1) || isSame(reasons)) return;
    const message = `RSA-1 of ${dollars(cents)} is on each of the member's ${rows.length} rows of this pay date, and counts ${rows.length} times.`;
    const fix = "If it was withheld once, keep it on one of the check's rows, or export it as a pay code of its own.";
    this.context.findings.atRow(this.block, rows[1], { rule: 'row-repeated', message, field: 'rsa1', fix });
  }

  private completeFrom(pay: readonly number[], row: number): void {
    const { kinds, reasons, rates } = this.cells;
    const main = this.mainOf(pay);
    if (kinds[row] !== REGISTER_ROWS.payCode || reasons[main] !== this.regular) return;
    const hasRate = rates[row] !== BLANK;
    for (const { name, cells } of this.ofTheCheck)
      if (cells[row] === BLANK && !(hasRate && name === 'rateType')) cells[row] = cells[main];
  }

  private pool(row: number, main: number, pay: readonly number[]): void {
    const { pools, contributions } = this.cells;
    pools[row] = pools[main] === BLANK ? ++this.pools : pools[main];
    for (const each of pay) {
      pools[each] = pools[row];
      if (contributions[each] === BLANK) contributions[each] = 0;
    }
  }
}

/** The block is sorted by member. */
export function placeDeductions(context: Context, block: Block): void {
  if (!block.has(REGISTER_ROW) || block.column(REGISTER_ROW) === REGISTER_ROWS.earning) return;
  const deductions = new Deductions(context, block);
  const kinds = block.cells(REGISTER_ROW);
  for (const rows of rowsByPayDate(block, (row) => kinds[row] >= REGISTER_ROWS.payCode)) deductions.place(rows);
  for (const name of CHANGED) block.set(name, condense(block.cells(name)));
}

/** In a register, a blank contribution is none, and so are the blank units of any pay but regular pay. */
export function fillRegisterBlanks({ spec }: Context, rows: Block): void {
  if (!rows.has(REGISTER_ROW)) return;
  if (hasBlanks(rows, 'contribution')) {
    const [contributions, fallbacks] = [rows.edit('contribution'), rows.cells(fallbackColumn('contribution'))];
    let marks: Float64Array | undefined;
    for (let row = 0; row < rows.length; row++) {
      if (contributions[row] !== BLANK || fallbacks[row] === BLANK) continue;
      contributions[row] = fallbacks[row];
      marks ??= rows.edit(BLANK_CONTRIBUTION);
      marks[row] = BLANK_CONTRIBUTIONS.accountedFor;
    }
  }
  if (!hasBlanks(rows, 'actualUnits')) return;
  const regular = [BLANK, spec.code('reason', 'regular')];
  const unitsOf = (row: number): number =>
    rows.at(REGISTER_ROW, row) === BLANK || regular.includes(rows.at('reason', row)) ? BLANK : 0;
  fillBlanks(rows, 'actualUnits', derive(rows, [REGISTER_ROW, 'reason'], unitsOf));
}
