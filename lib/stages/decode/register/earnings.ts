// A register with a column for each kind of pay.

import {
  type Block,
  type Column,
  cellsOf,
  condense,
  EXPLAINED,
  GROSS_PAY,
  POOL,
  REGISTER_ROW,
  REGISTER_ROWS,
  UNREAD,
} from '../../../records/block.js';
import { addColumns, sumOf } from '../../../records/columns.js';
import { noteLeftOut } from '../../../records/coverage.js';
import { isMoney } from '../../../records/fields.js';
import { range } from '../../../records/members.js';
import { SKIP } from '../../../settings/config/table-settings.js';
import { BLANK, INVALID, isValue, orZero } from '../../../values/cell.js';
import { hideSsns } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import { grossMismatch } from '../../shared/gross-pay.js';
import { earningField, HAS_EARNINGS, type TableField, withoutHelpers } from '../table/helper-fields.js';

/** The columns of the block that hold one kind of pay. */
interface KindOfPay {
  reason: number;
  wages: Float64Array;
  units: Float64Array;
}

const isFilled = (cell: number): boolean => cell !== 0 && cell !== BLANK;

const SKIPPED_PAY = earningField(SKIP, 'wages').name;

/** Turns each row of such a register into a row for each kind of pay that it has. */
export class Earnings {
  /** Regular pay first, and the others in the order of their details. */
  private readonly reasons: number[] = [];
  private skippedTitles = '';

  constructor(private readonly context: Context) {}

  note({ earning }: TableField, titles: readonly string[]): void {
    if (earning?.reason === SKIP && earning.field === 'wages') this.skippedTitles = hideSsns(titles.join(', '));
    if (!earning || earning.reason === SKIP || this.reasons.includes(earning.reason)) return;
    const { spec } = this.context;
    const isRegular = (reason: number): number => Number(reason === spec.code('reason', 'regular'));
    this.reasons.push(earning.reason);
    this.reasons.sort((a, b) => isRegular(b) - isRegular(a) || spec.codeBook.compare(a, b));
  }

  private kindsOfPay(block: Block): KindOfPay[] {
    return this.reasons.map((reason) => ({
      reason,
      wages: block.cells(earningField(reason, 'wages').name),
      units: block.cells(earningField(reason, 'actualUnits').name),
    }));
  }

  /** All the pay of each row, or BLANK for a row without such columns. */
  sumOf(block: Block): Column {
    const names = [...this.reasons.map((reason) => earningField(reason, 'wages').name), SKIPPED_PAY];
    return names.map((name) => block.column(name)).reduce((sum, column) => addColumns(sum, column, block.length));
  }

  private checkGross(block: Block, isSplit: (row: number) => boolean): void {
    if (!block.has(GROSS_PAY)) return;
    const sums = cellsOf(addColumns(this.sumOf(block), block.column('excessWages'), block.length), block.length);
    const gross = block.edit(GROSS_PAY);
    for (let row = 0; row < block.length; row++) {
      if (!isSplit(row)) continue;
      if (isValue(gross[row]) && sums[row] !== INVALID && gross[row] !== orZero(sums[row]))
        this.context.findings.atRow(block, row, grossMismatch(gross[row], orZero(sums[row]), "the row's earnings"));
      gross[row] = BLANK;
    }
    block.set(GROSS_PAY, condense(gross));
  }

  private countSkippedPay(block: Block): void {
    if (!block.has(SKIPPED_PAY)) return;
    const rows = block.filter((row) => orZero(block.at(SKIPPED_PAY, row)) !== 0).length;
    const money = { wages: BigInt(sumOf(block, SKIPPED_PAY)) };
    noteLeftOut(this.context.coverage, `only their pay under ${this.skippedTitles}`, { rows, money });
  }

  split(block: Block): Block {
    if (!block.has(HAS_EARNINGS.name)) return block;
    const [markers, explained] = [block.cells(HAS_EARNINGS.name), block.cells(EXPLAINED)];
    const isSplit = (row: number): boolean => markers[row] !== BLANK && explained[row] !== 1;
    this.checkGross(block, isSplit);
    this.countSkippedPay(block);
    const kinds = this.kindsOfPay(block);
    const [rows, kindOfRow]: [number[], (KindOfPay | undefined)[]] = [[], []];
    for (let row = 0; row < block.length; row++) {
      const before = rows.length;
      for (const kind of isSplit(row) ? kinds : []) {
        if (!isFilled(kind.wages[row]) && !isFilled(kind.units[row])) continue;
        rows.push(row);
        kindOfRow.push(kind);
      }
      if (rows.length > before) continue;
      rows.push(row);
      kindOfRow.push(undefined);
    }
    const split = withoutHelpers(block).take(Int32Array.from(rows));
    const [reasons, wages, units, marks] = (['reason', 'wages', 'actualUnits', REGISTER_ROW] as const).map((name) =>
      split.edit(name),
    );
    for (const [at, row] of rows.entries()) {
      if (!isSplit(row)) continue;
      const kind = kindOfRow[at];
      marks[at] = REGISTER_ROWS.earning;
      reasons[at] = kind?.reason ?? BLANK;
      wages[at] = kind && kind.wages[row] !== BLANK ? kind.wages[row] : 0;
      // A column of units that belongs to no kind of pay goes with the first.
      if (kind && (kind.units[row] !== BLANK || rows[at - 1] === row)) units[at] = kind.units[row];
    }
    split.set(REGISTER_ROW, condense(marks));
    this.keepMoneyOnFirst(split, rows);
    return split;
  }

  /** The mapper shares the contribution among the rows of a pool, once it knows which wages are above the IRS limit. */
  private keepMoneyOnFirst(split: Block, rows: readonly number[]): void {
    const further = range(1, rows.length).filter((at) => rows[at - 1] === rows[at]);
    if (further.length === 0) return;
    const [pools, hashes, contributions] = [split.edit(POOL), split.cells(UNREAD), split.cells('contribution')];
    // A hash of the row's cells names its pool, so that the order of the rows changes nothing.
    for (const at of further) if (isValue(contributions[at])) pools[at - 1] = pools[at] = orZero(hashes[at]);
    const amounts = this.context.spec.layouts.contribution.inputs.filter(isMoney).map(({ name }) => name);
    for (const name of amounts.filter((each) => each !== 'wages' && each !== 'ytdWages' && split.has(each))) {
      const cells = split.edit(name);
      for (const at of further) if (isValue(cells[at])) cells[at] = 0;
    }
  }
}
