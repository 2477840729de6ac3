import { areConsecutive, Block, concat } from '../../../records/block.js';
import {
  BLANK_CONTRIBUTION,
  BLANK_CONTRIBUTIONS,
  type ColumnName,
  CRA_CONTRIBUTION,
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
} from '../../../records/column-names.js';
import { addCells, fillBlanks } from '../../../records/columns.js';
import { type FieldName, wordsFor } from '../../../records/fields.js';
import { range } from '../../../records/members.js';
import type { Money } from '../../../records/money.js';
import { BLANK, INVALID, isValue, mayBeEqual, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { rowsDividedByRecords } from '../register/record-shares.js';
import { mergeStaffValues } from '../staff/staff-fill.js';
import type { Pairs } from './pairing.js';

const UNITS = ['actualUnits', 'fullTimeUnits'] as const;
const SHARED_FULL_TIME = sharedColumn('fullTimeUnits');

/** Like `take`, with a blank row for -1. */
function takeOrBlank(block: Block, rows: Int32Array): Block {
  if (rows.includes(-1))
    return concat([block, new Block(block.kind, 1)]).take(rows.map((row) => (row < 0 ? block.length : row)));
  return rows.length === block.length && areConsecutive(rows) ? block : block.take(rows);
}

/** A field's cells in the records and in the payroll rows, both in the order of the joined rows. */
interface Sides {
  name: FieldName;
  own: Float64Array;
  payroll: Float64Array;
  /** Those of the joined rows, once one has been changed. */
  joined?: Float64Array;
}

/** Joins each payroll row with its input record. */
export class Join {
  readonly block: Block;
  /** By field, the payroll's money that only repeats the input's, and so must not count twice. */
  readonly restated: Money = {};
  /** For each joined row, its input record. `payroll` has its payroll row. */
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
    if (rows.length === 0) return;
    const cells = this.block.writable(name);
    for (const row of rows) cells[row] = valueAt(row);
  }

  private sidesOf(name: FieldName): Sides {
    return { name, own: this.own.cells(name), payroll: this.payroll.cells(name), joined: undefined };
  }

  /** Where a CRA record has several payroll rows, its amounts must be counted once and not for each row. */
  private reconcile(): void {
    const { block, own } = this;
    const { records } = this.pairs;
    const [contributions, fullTime] = [this.sidesOf('contribution'), this.sidesOf('fullTimeUnits')];
    const names = [...this.context.spec.layouts.contribution.money, 'actualUnits'] as const;
    const amounts = names.filter((name) => own.has(name)).map((name) => this.sidesOf(name));
    const givenTwice = amounts.filter(
      ({ name }) => name !== 'contribution' && name !== 'actualUnits' && this.payroll.has(name),
    );
    const hasTotals = own.has('ytdWages');
    let numbers: Float64Array | undefined;
    for (let from = 0, to = 1; from < records.length; from = to++) {
      if (records[from] < 0) {
        block.flag(UNMATCHED, from);
        continue;
      }
      while (to < records.length && records[to] === records[from]) to++;
      if (to === from + 1) {
        if (!mayBeEqual(contributions.payroll[from], contributions.own[from]))
          this.mismatch(from, 1, contributions.payroll[from]);
        for (let index = 0; index < givenTwice.length; index++) this.compareAmount(givenTwice[index], from);
        continue;
      }
      numbers ??= block.writable(RECORD);
      for (let row = from; row < to; row++) numbers[row] = records[from];
      for (let index = 0; index < amounts.length; index++) this.spreadAmount(amounts[index], from, to);
      this.spreadFullTime(fullTime, from, to);
      if (hasTotals) this.spreadYearToDate(range(from, to));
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

  /** The record's own amount is the one that is written, so another in its only payroll row would be lost. */
  private compareAmount({ name, own, payroll }: Sides, row: number): void {
    if (mayBeEqual(own[row], payroll[row])) return;
    const { block, context } = this;
    // A payroll's wages include the part above the IRS limit, which the record may have split off.
    if (name === 'wages' && own[row] + orZero(this.own.at('excessWages', row)) === payroll[row]) return;
    const place = context.sources.describe(block.at(PAYROLL_ORIGIN, row), block.at(ORIGIN, row));
    const message = `The record has ${dollars(own[row])} for the ${wordsFor(name)}, but its payroll row (${place}) has ${dollars(payroll[row])}. The record's amount is used.`;
    context.findings.atRow(block, row, {
      rule: 'payroll-differs',
      message,
      field: name,
      origin: block.at(ORIGIN, row),
    });
  }

  /** Gives the rows of one record the payroll's amounts, which must add up to the record's. */
  private spreadAmount(sides: Sides, from: number, to: number): void {
    const { name, own, payroll } = sides;
    if (!isValue(own[from])) return;
    sides.joined ??= this.block.writable(name);
    let sum = BLANK;
    let least = INVALID;
    for (let row = from; row < to; row++) {
      sum = addCells(sum, payroll[row]);
      if (payroll[row] < least) least = payroll[row];
      sides.joined[row] = payroll[row] === BLANK ? 0 : payroll[row];
    }
    const isSettled = sum === own[from] ? least !== BLANK : name === 'actualUnits' && least > 0;
    if (!isSettled && sum !== INVALID) this.settleAmount(name, range(from, to), own[from], sum);
  }

  private settleAmount(name: FieldName, rows: number[], whole: number, sum: number): void {
    if (sum === whole) {
      const blank = name === 'contribution' ? rows.filter((row) => this.payroll.at(name, row) === BLANK) : [];
      this.put(BLANK_CONTRIBUTION, blank, () => BLANK_CONTRIBUTIONS.accountedFor);
    } else if (sum === BLANK && (name === 'contribution' || name === 'actualUnits')) {
      this.put(sharedColumn(name), rows, () => whole);
    } else if (name === 'actualUnits') this.checkRegularUnits(rows, whole);
    else if (name === 'contribution') this.mismatch(rows[0], rows.length, sum);
    else if (sum !== BLANK || whole !== 0) this.placeWhole(name, rows, whole, sum);
  }

  /** The record's full-time units go to a detail only if none of its rows has any. */
  private spreadFullTime({ name, own, payroll }: Sides, from: number, to: number): void {
    let hasBlank = false;
    for (let row = from; row < to; row++) hasBlank ||= payroll[row] === BLANK;
    if (!hasBlank || own[from] === BLANK) return;
    const [joined, shared] = [this.block.writable(name), this.block.writable(SHARED_FULL_TIME)];
    for (let row = from; row < to; row++) {
      joined[row] = payroll[row];
      shared[row] = own[from];
    }
  }

  private spreadYearToDate(rows: number[]): void {
    const { own, payroll, block } = this;
    if (!isValue(own.at('ytdWages', rows[0]))) return;
    const earliest = Math.min(...rows.map((row) => block.at('payDate', row)));
    this.put('ytdWages', rows, (row) => (block.at('payDate', row) === earliest ? own : payroll).at('ytdWages', row));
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

  /**
   * RSA-1 that only the CRA record gives goes on the first regular detail. If the amount is wages, or the rows have
   * several pay dates, the payroll must say how it divides.
   */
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
