// In a register with a row for each pay code, a deduction has a row of its own. That row takes the job, the period and
// the payment reason of its member's pay, so that it is combined with that pay like any other row.

import {
  BLANK_CONTRIBUTION,
  BLANK_CONTRIBUTIONS,
  type Block,
  type ColumnName,
  fallbackColumn,
  HEADER,
  POOL,
  REGISTER_ROW,
  REGISTER_ROWS,
  STAFF_ORIGIN,
} from '../../../records/block.js';
import { derive } from '../../../records/classes.js';
import { fillBlanks, hasBlanks, rowComparer } from '../../../records/columns.js';
import { DETAIL_KEY, type FieldName, STAFF_FIELDS } from '../../../records/fields.js';
import { BLANK, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { rowsByPayDate } from './pay-date-rows.js';

/** If a deduction's row has these as some rows of pay do, it is for those rows only. */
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

class Deductions {
  private readonly copied: ColumnName[];
  private readonly compare: (a: number, b: number) => number;
  private readonly regular: number;
  private pools = 0;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
  ) {
    const { spec } = context;
    const { inputs, money, batchKey } = spec.layouts.contribution;
    const own: FieldName[] = [...money, 'rsa1', 'actualUnits', 'ssn', 'pid'];
    const fields = inputs.map(({ name }) => name).filter((name) => !own.includes(name));
    this.copied = [...fields, HEADER, STAFF_ORIGIN, ...STAFF_FIELDS.map(fallbackColumn)].filter(
      (name): name is ColumnName => typeof block.column(name as ColumnName) !== 'number',
    );
    this.compare = rowComparer(
      block,
      [...batchKey, 'classification', ...DETAIL_KEY, 'wages', 'rateOfPay'],
      spec.codeBook.compare,
    );
    this.regular = spec.code('reason', 'regular');
  }

  /** The first row of regular pay, or else the first. */
  private mainOf(rows: readonly number[]): number {
    const regular = rows.filter((row) => this.block.at('reason', row) === this.regular);
    return (regular.length > 0 ? regular : rows).reduce((best, row) => (this.compare(row, best) < 0 ? row : best));
  }

  private copy(names: readonly ColumnName[], from: number, to: number): void {
    const { block } = this;
    for (const name of names)
      if (block.at(name, to) !== block.at(name, from)) block.put(name, to, block.at(name, from));
  }

  /** Takes the rows of one member and pay date. */
  place(rows: readonly number[]): void {
    const { block } = this;
    const isDeduction = (row: number): boolean => block.at(REGISTER_ROW, row) === REGISTER_ROWS.deduction;
    const [deductions, pay] = [rows.filter(isDeduction), rows.filter((row) => !isDeduction(row))];
    if (pay.length === 0) return;
    this.checkRepeatedRsa1(rows);

    const jobOf = (row: number): string => block.valuesAt(row, JOB).join();
    const payOfJob = (row: number): number[] => pay.filter((other) => jobOf(other) === jobOf(row));
    for (const row of pay) if (block.at('reason', row) !== this.regular) this.completeFrom(payOfJob(row), row);
    // One contribution that is for all the jobs puts the others into the same pool.
    const hasOwnJob = (row: number): boolean => payOfJob(row).length > 0;
    const isByJob = deductions.every((row) => hasOwnJob(row) || block.at('contribution', row) === BLANK);
    const targets = deductions.map((row) => (isByJob && hasOwnJob(row) ? payOfJob(row) : pay));
    for (const [index, row] of deductions.entries()) {
      const main = this.mainOf(targets[index]);
      this.copy(this.copied, main, row);
      for (const texts of block.texts.values()) texts[row] = texts[main];
      block.put('actualUnits', row, BLANK);
      if (block.at('contribution', row) !== BLANK) this.pool(row, main, targets[index]);
    }
  }

  /** An export may repeat a column of the check on each of its rows. A repeated contribution shows by its rate. */
  private checkRepeatedRsa1(rows: readonly number[]): void {
    const { block } = this;
    const isSame = (name: FieldName): boolean => rows.every((row) => block.at(name, row) === block.at(name, rows[0]));
    const cents = orZero(block.at('rsa1', rows[0]));
    if (cents === 0 || !isSame('rsa1') || isSame('reason')) return;
    const message = `RSA-1 of ${dollars(cents)} stands on each of the member's ${rows.length} rows of this pay date, and counts ${rows.length} times.`;
    const fix = "If it was withheld once, keep it on one of the check's rows, or export it as a pay code of its own.";
    this.context.findings.atRow(block, rows[1], { rule: 'row-repeated', message, field: 'rsa1', fix });
  }

  private completeFrom(pay: readonly number[], row: number): void {
    const { block } = this;
    const main = this.mainOf(pay);
    if (block.at(REGISTER_ROW, row) !== REGISTER_ROWS.payCode || block.at('reason', main) !== this.regular) return;
    const hasRate = block.at('rateOfPay', row) !== BLANK;
    this.copy(
      OF_THE_CHECK.filter((name) => block.at(name, row) === BLANK && !(hasRate && name === 'rateType')),
      main,
      row,
    );
  }

  private pool(row: number, main: number, pay: readonly number[]): void {
    const { block } = this;
    const pool = block.at(POOL, main) === BLANK ? ++this.pools : block.at(POOL, main);
    for (const each of [row, ...pay]) {
      block.put(POOL, each, pool);
      if (block.at('contribution', each) === BLANK) block.put('contribution', each, 0);
    }
  }
}

/** The block is sorted by member. */
export function placeDeductions(context: Context, block: Block): void {
  if (!block.has(REGISTER_ROW) || block.column(REGISTER_ROW) === REGISTER_ROWS.earning) return;
  const deductions = new Deductions(context, block);
  const kinds = block.cells(REGISTER_ROW);
  for (const rows of rowsByPayDate(block, (row) => kinds[row] >= REGISTER_ROWS.payCode)) deductions.place(rows);
}

/** In a register, a blank contribution is none, and so are the blank units of any pay but regular pay. */
export function fillRegisterBlanks({ spec }: Context, rows: Block): void {
  if (!rows.has(REGISTER_ROW)) return;
  if (hasBlanks(rows, 'contribution')) {
    const [contributions, fallbacks] = [rows.edit('contribution'), rows.cells(fallbackColumn('contribution'))];
    for (let row = 0; row < rows.length; row++) {
      if (contributions[row] !== BLANK || fallbacks[row] === BLANK) continue;
      contributions[row] = fallbacks[row];
      rows.put(BLANK_CONTRIBUTION, row, BLANK_CONTRIBUTIONS.accountedFor);
    }
  }
  const regular = [BLANK, spec.code('reason', 'regular')];
  const unitsOf = (row: number): number =>
    rows.at(REGISTER_ROW, row) === BLANK || regular.includes(rows.at('reason', row)) ? BLANK : 0;
  fillBlanks(rows, 'actualUnits', derive(rows, [REGISTER_ROW, 'reason'], unitsOf));
}
