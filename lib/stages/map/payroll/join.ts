import {
  BLANK_CONTRIBUTION,
  BLANK_CONTRIBUTIONS,
  Block,
  type ColumnName,
  CRA_CONTRIBUTION,
  concat,
  EXPLAINED,
  HAS_COPY,
  HEADER,
  NAME,
  ORIGIN,
  PAYROLL_ORIGIN,
  POOL,
  RECORD,
  sharedColumn,
  UNMATCHED,
} from '../../../records/block.js';
import { addCells, fillBlanks } from '../../../records/columns.js';
import { type FieldName, wordsFor } from '../../../records/fields.js';
import { range } from '../../../records/members.js';
import type { Money } from '../../../records/money.js';
import { BLANK, INVALID, isValue, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { rowsDividedByRecords } from '../register/record-shares.js';
import { mergeStaffValues } from '../staff/staff-fill.js';
import type { Pairs } from './pairing.js';

const UNITS = ['actualUnits', 'fullTimeUnits'] as const;

/** Like `take`, with a blank row for -1. */
function takeOrBlank(block: Block, rows: Int32Array): Block {
  let inOrder = rows.length === block.length;
  for (let index = 0; index < rows.length && inOrder; index++) inOrder = rows[index] === index;
  if (inOrder) return block;
  if (!rows.includes(-1)) return block.take(rows);
  return concat([block, new Block(block.kind, 1)]).take(rows.map((row) => (row < 0 ? block.length : row)));
}

/** Joins each payroll row with its input record. */
export class Join {
  readonly block: Block;
  /** By field, the payroll's money that only repeats the input's, and so must not count twice. */
  readonly restated: Money = {};
  private readonly own: Block;
  private readonly payroll: Block;

  constructor(
    private readonly context: Context,
    input: Block,
    payroll: Block,
    private readonly pairs: Pairs,
  ) {
    this.own = takeOrBlank(input, pairs.records);
    this.payroll = takeOrBlank(payroll, pairs.payrollRows).without([]);
    this.block = this.own.without(UNITS);
    this.mergeColumns();
    for (const row of rowsDividedByRecords(this.own, this.payroll, this.block, pairs.records)) {
      this.payroll.put('contribution', row, BLANK);
      this.block.put(POOL, row, BLANK);
    }
    this.reconcile();
  }

  private mergeColumns(): void {
    const { block, own, payroll } = this;
    for (const [name, column] of payroll.columns) if (name !== HEADER) fillBlanks(block, name, column);
    for (const name of UNITS) fillBlanks(block, name, own.column(name));
    for (const [name, texts] of payroll.texts) block.setTexts(name, (row) => own.textAt(name, row) || texts[row]);
    block.set(PAYROLL_ORIGIN, payroll.column(ORIGIN));
    mergeStaffValues(block, own, payroll);
    if (payroll.has(HAS_COPY)) block.set(CRA_CONTRIBUTION, own.column('contribution'));
    // The payroll's names come first, since they can differ among the rows of one record.
    if (own.has(NAME) && payroll.has(NAME)) block.set(NAME, payroll.column(NAME));
    for (const name of this.context.spec.layouts.contribution.money) {
      if (!own.has(name) || !payroll.has(name)) continue;
      const [given, repeated] = [own.cells(name), payroll.cells(name)];
      let sum = 0;
      for (let row = 0; row < block.length; row++) if (given[row] !== BLANK) sum += orZero(repeated[row]);
      this.restated[name] = BigInt(sum);
    }
  }

  private put(name: ColumnName, rows: readonly number[], valueAt: (row: number) => number): void {
    for (const row of rows) this.block.put(name, row, valueAt(row));
  }

  private reconcile(): void {
    const { records } = this.pairs;
    const [withheld, carried] = [this.own.cells('contribution'), this.payroll.cells('contribution')];
    for (let from = 0, to = 1; from < records.length; from = to++) {
      if (records[from] < 0) {
        this.block.flag(UNMATCHED, from);
        continue;
      }
      while (to < records.length && records[to] === records[from]) to++;
      if (to > from + 1) this.spreadRecord(range(from, to));
      else if (carried[from] !== withheld[from] && isValue(carried[from]) && isValue(withheld[from]))
        this.mismatch(from, 1, carried[from]);
    }
  }

  private mismatch(row: number, count: number, sum: number): void {
    const { block, context } = this;
    const place = context.sources.describe(block.at(PAYROLL_ORIGIN, row), block.at(ORIGIN, row));
    const theirs =
      count > 1 ? `its ${count} payroll rows (the first is ${place}) add up to` : `its payroll row (${place}) has`;
    const message = `The record's contribution is ${dollars(this.own.at('contribution', row))}, but ${theirs} ${dollars(sum)}.`;
    context.findings.atRow(block, row, { rule: 'contribution-mismatch', message, field: 'contribution' });
  }

  /** Handles a CRA record with several payroll rows, so that its amounts are counted once and not for each row. */
  private spreadRecord(rows: number[]): void {
    const { own, payroll, context } = this;
    const [first] = rows;
    this.put(RECORD, rows, () => this.pairs.records[first]);
    for (const name of [...context.spec.layouts.contribution.money, 'actualUnits'] as const) {
      const whole = own.at(name, first);
      if (!isValue(whole)) continue;
      const sum = rows.reduce((total, row) => addCells(total, payroll.at(name, row)), BLANK);
      this.put(name, rows, (row) => (payroll.at(name, row) === BLANK ? 0 : payroll.at(name, row)));
      if (sum === whole && name === 'contribution') {
        const blank = rows.filter((row) => payroll.at(name, row) === BLANK);
        this.put(BLANK_CONTRIBUTION, blank, () => BLANK_CONTRIBUTIONS.accountedFor);
      }
      if (sum === whole || sum === INVALID) continue;
      if (sum !== BLANK && name === 'actualUnits') {
        this.checkRegularUnits(rows, whole);
        continue;
      }
      if (sum === BLANK && (name === 'contribution' || name === 'actualUnits'))
        this.put(sharedColumn(name), rows, () => whole);
      else if (name === 'contribution') this.mismatch(first, rows.length, sum);
      else if (sum !== BLANK || whole !== 0) this.placeWhole(name, rows, whole, sum);
    }
    this.put('fullTimeUnits', rows, (row) => payroll.at('fullTimeUnits', row));
    this.put(sharedColumn('fullTimeUnits'), rows, () => own.at('fullTimeUnits', first));
    if (!isValue(own.at('ytdWages', first))) return;
    const earliest = Math.min(...rows.map((row) => this.block.at('payDate', row)));
    this.put('ytdWages', rows, (row) =>
      this.block.at('payDate', row) === earliest ? own.at('ytdWages', row) : payroll.at('ytdWages', row),
    );
  }

  /** Units in any row replace the record's, so a pay date whose regular rows have none would lose its units. */
  private checkRegularUnits(rows: number[], whole: number): void {
    const { block, payroll, context } = this;
    const regular = rows.filter((row) =>
      [BLANK, context.spec.code('reason', 'regular')].includes(block.at('reason', row)),
    );
    const withUnits = new Set(
      regular.filter((row) => payroll.at('actualUnits', row) !== BLANK).map((row) => block.at('payDate', row)),
    );
    // Exports often give salaried pay zero hours, and count only the overtime.
    const areAllZero =
      regular.every((row) => orZero(payroll.at('actualUnits', row)) === 0) &&
      rows.some((row) => payroll.at('actualUnits', row) > 0);
    const lacking = regular.find(
      (row) => !withUnits.has(block.at('payDate', row)) || (areAllZero && block.at('wages', row) > 0),
    );
    if (lacking === undefined || whole === 0) return;
    const place = context.sources.describe(block.at(PAYROLL_ORIGIN, lacking), block.at(ORIGIN, lacking));
    const message = `The record has ${dollars(whole)} units. Some of its payroll rows have units too, but its regular pay (${place}) has none.`;
    context.findings.atRow(block, lacking, { rule: 'units-ambiguous', message, field: 'actualUnits' });
  }

  /** RSA-1 that only the CRA record gives goes on the first regular detail. Wages, or several pay dates, need a breakdown. */
  private placeWhole(name: FieldName, rows: number[], whole: number, sum: number): void {
    const { block, context } = this;
    const onOneDate = rows.every((row) => block.at('payDate', row) === block.at('payDate', rows[0]));
    if (sum === BLANK && onOneDate && name !== 'wages' && name !== 'excessWages') {
      this.put(sharedColumn(name), rows, () => whole);
      return;
    }
    const theirs = sum === BLANK ? 'do not say how it divides' : `add up to ${dollars(sum)}`;
    const message = `The record has ${dollars(whole)} for the ${wordsFor(name)}, but its ${rows.length} payroll rows ${theirs}.`;
    const fix = `In the payroll export, give each of the member's rows its part of the ${wordsFor(name)}.`;
    context.findings.atRow(block, rows[0], { rule: 'payroll-ambiguous', message, field: name, fix });
    this.put(name, rows, () => INVALID);
    for (const row of rows) block.flag(EXPLAINED, row);
  }
}
