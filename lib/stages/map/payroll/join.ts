import { Block, concat, EXPLAINED, HEADER, ORIGIN, PAYROLL_ORIGIN } from '../../../records/block.js';
import { addCells, fillBlanks, sumOf } from '../../../records/columns.js';
import { range } from '../../../records/members.js';
import { BLANK, INVALID, isValue, orZero } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { moneyFields } from '../../shared/batch-keys.js';
import type { Pairs } from './pairing.js';

// What a CRA record that met several payroll rows has yet to hand out, once they are combined.
/** The number of that record. */
export const RECORD = '#record';
/** The column that holds the record's whole amount of a field. */
export const sharedColumn = (field: string): string => `#shared:${field}`;
/** 1 for a payroll row without a CRA record. */
export const UNMATCHED = '#unmatched';

const UNITS = ['actualUnits', 'fullTimeUnits'];

/** Like `take`, with a blank row for -1. */
function takeOrBlank(block: Block, rows: Int32Array): Block {
  let inOrder = rows.length === block.length;
  for (let index = 0; index < rows.length && inOrder; index++) inOrder = rows[index] === index;
  if (inOrder) return block;
  if (!rows.includes(-1)) return block.take(rows);
  return concat([block, new Block(block.kind, 1, block.sources)]).take(
    rows.map((row) => (row < 0 ? block.length : row)),
  );
}

/** Lays payroll rows under their input records. */
export class Join {
  readonly block: Block;
  /** By field, the payroll's money that only repeats the input's, and so must not count twice. */
  readonly restated: Record<string, number> = {};
  private readonly own: Block;
  private readonly payroll: Block;

  constructor(
    private readonly context: Context,
    input: Block,
    payroll: Block,
    private readonly pairs: Pairs,
  ) {
    this.own = takeOrBlank(input, pairs.records);
    this.payroll = takeOrBlank(payroll, pairs.payrollRows);
    this.block = this.own.without(UNITS);
    this.mergeColumns();
    this.reconcile();
  }

  private mergeColumns(): void {
    const { block, own, payroll } = this;
    for (const [name, column] of payroll.columns) if (name !== HEADER) fillBlanks(block, name, column);
    for (const name of UNITS) fillBlanks(block, name, own.column(name));
    for (const [name, texts] of payroll.texts)
      block.texts.set(
        name,
        texts.map((text, row) => own.textAt(name, row) || text),
      );
    block.set(PAYROLL_ORIGIN, payroll.column(ORIGIN));
    for (const name of moneyFields(this.context.spec.layouts.contribution)) {
      if (!own.has(name) || !payroll.has(name)) continue;
      const [given, repeated] = [own.cells(name), payroll.cells(name)];
      this.restated[name] = sumOf(payroll, name);
      for (let row = 0; row < block.length; row++)
        if (given[row] === BLANK) this.restated[name] -= orZero(repeated[row]);
    }
  }

  private put(name: string, rows: readonly number[], valueAt: (row: number) => number): void {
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
    const place = context.describe(block.at(PAYROLL_ORIGIN, row), block.at(ORIGIN, row));
    const theirs =
      count > 1 ? `its ${count} payroll rows (the first is ${place}) add up to` : `its payroll row (${place}) has`;
    context.report(
      'contribution-mismatch',
      block,
      row,
      `The record's contribution is ${dollars(this.own.at('contribution', row))}, but ${theirs} ${dollars(sum)}.`,
      'contribution',
    );
  }

  /** A record that met several rows must not count once for each. */
  private spreadRecord(rows: number[]): void {
    const { own, payroll, context } = this;
    const [first] = rows;
    this.put(RECORD, rows, () => this.pairs.records[first]);
    for (const name of [...moneyFields(context.spec.layouts.contribution), 'actualUnits']) {
      const whole = own.at(name, first);
      if (!isValue(whole)) continue;
      const sum = rows.reduce((total, row) => addCells(total, payroll.at(name, row)), BLANK);
      this.put(name, rows, (row) => (payroll.at(name, row) === BLANK ? 0 : payroll.at(name, row)));
      if (sum === whole || sum === INVALID || (sum !== BLANK && name === 'actualUnits')) continue;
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

  /** An amount of the record that its rows do not break down goes with the units, if it is not wages. */
  private placeWhole(name: string, rows: number[], whole: number, sum: number): void {
    const { block, context } = this;
    const onOneDate = rows.every((row) => block.at('payDate', row) === block.at('payDate', rows[0]));
    if (sum === BLANK && onOneDate && name !== 'wages' && name !== 'excessWages') {
      this.put(sharedColumn(name), rows, () => whole);
      return;
    }
    const theirs = sum === BLANK ? 'do not say how it divides' : `add up to ${dollars(sum)}`;
    context.report(
      'payroll-ambiguous',
      block,
      rows[0],
      `The record's ${name} is ${dollars(whole)}, but its ${rows.length} payroll rows ${theirs}.`,
      name,
      `Give each payroll row its part of ${name}.`,
    );
    this.put(name, rows, () => INVALID);
    for (const row of rows) block.flag(EXPLAINED, row);
  }
}
