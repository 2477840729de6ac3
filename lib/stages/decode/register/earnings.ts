// A register with a column for each kind of pay.

import { newRows } from '../../../records/arena.js';
import { type Block, type Column, cellsOf, condense } from '../../../records/block.js';
import {
  type ColumnName,
  EXPLAINED,
  GROSS_PAY,
  POOL,
  REGISTER_ROW,
  REGISTER_ROWS,
  UNREAD,
} from '../../../records/column-names.js';
import { addColumns, sumOf } from '../../../records/columns.js';
import { noteLeftOut } from '../../../records/coverage.js';
import { isMoney } from '../../../records/fields.js';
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

/** In place of the index of a kind of pay: for a row that stays as it is, and for one without pay of any kind. */
const [NOT_SPLIT, NO_KIND] = [-2, -1];

/** For each row after the split, the row that it comes from and the index of its kind of pay. */
interface Parts {
  rows: Int32Array;
  kindIndexes: Int32Array;
}

/** 1 for each row that has columns of earnings, and no error that makes them meaningless. */
function rowsToSplit(block: Block): Int32Array {
  const [markers, explained, isSplit] = [block.cells(HAS_EARNINGS.name), block.cells(EXPLAINED), newRows(block.length)];
  for (let row = 0; row < isSplit.length; row++) isSplit[row] = markers[row] !== BLANK && explained[row] !== 1 ? 1 : 0;
  return isSplit;
}

function partsOf(kinds: readonly KindOfPay[], isSplit: Int32Array): Parts {
  const most = isSplit.length * Math.max(1, kinds.length);
  const [rows, kindIndexes] = [newRows(most), newRows(most)];
  let count = 0;
  for (let row = 0; row < isSplit.length; row++) {
    const before = count;
    for (let index = 0; index < kinds.length && isSplit[row]; index++) {
      if (!isFilled(kinds[index].wages[row]) && !isFilled(kinds[index].units[row])) continue;
      rows[count] = row;
      kindIndexes[count++] = index;
    }
    if (count > before) continue;
    rows[count] = row;
    kindIndexes[count++] = isSplit[row] ? NO_KIND : NOT_SPLIT;
  }
  return { rows: rows.subarray(0, count), kindIndexes };
}

function fillPay(split: Block, kinds: readonly KindOfPay[], { rows, kindIndexes }: Parts): void {
  const [reasons, wages, units] = [split.edit('reason'), split.edit('wages'), split.edit('actualUnits')];
  const marks = split.edit(REGISTER_ROW);
  for (let at = 0; at < rows.length; at++) {
    if (kindIndexes[at] === NOT_SPLIT) continue;
    marks[at] = REGISTER_ROWS.earning;
    if (kindIndexes[at] === NO_KIND) {
      reasons[at] = BLANK;
      wages[at] = 0;
      continue;
    }
    const row = rows[at];
    const kind = kinds[kindIndexes[at]];
    reasons[at] = kind.reason;
    wages[at] = kind.wages[row] === BLANK ? 0 : kind.wages[row];
    // A column of units that belongs to no kind of pay goes with the first.
    if (kind.units[row] !== BLANK || (at > 0 && rows[at - 1] === row)) units[at] = kind.units[row];
  }
  split.set(REGISTER_ROW, condense(marks));
}

/** The places of the parts that are not the first of their row. */
function furtherParts(rows: Int32Array): Int32Array {
  const further = newRows(rows.length);
  let count = 0;
  for (let at = 1; at < rows.length; at++) if (rows[at - 1] === rows[at]) further[count++] = at;
  return further.subarray(0, count);
}

function sumOfColumns(block: Block, names: readonly ColumnName[]): Column {
  const columns = names.filter((name) => block.has(name)).map((name) => block.column(name));
  return columns.length === 0 ? BLANK : columns.reduce((sum, column) => addColumns(sum, column, block.length));
}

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

  private payNames(): ColumnName[] {
    return [...this.reasons.map((reason) => earningField(reason, 'wages').name), SKIPPED_PAY];
  }

  /** All the pay of each row, or BLANK for a row without such columns. */
  sumOf(block: Block): Column {
    return sumOfColumns(block, this.payNames());
  }

  private checkGross(block: Block, isSplit: Int32Array): void {
    if (!block.has(GROSS_PAY)) return;
    const sums = cellsOf(sumOfColumns(block, [...this.payNames(), 'excessWages']), block.length);
    const gross = block.edit(GROSS_PAY);
    for (let row = 0; row < block.length; row++) {
      if (!isSplit[row]) continue;
      if (isValue(gross[row]) && sums[row] !== INVALID && gross[row] !== orZero(sums[row]))
        this.context.findings.atRow(block, row, grossMismatch(gross[row], orZero(sums[row]), "the row's earnings"));
      gross[row] = BLANK;
    }
    block.set(GROSS_PAY, condense(gross));
  }

  private countSkippedPay(block: Block): void {
    if (!block.has(SKIPPED_PAY)) return;
    const cells = block.cells(SKIPPED_PAY);
    let rows = 0;
    for (let row = 0; row < block.length; row++) if (orZero(cells[row]) !== 0) rows++;
    const money = { wages: BigInt(sumOf(block, SKIPPED_PAY)) };
    noteLeftOut(this.context.coverage, `only the pay in ${this.skippedTitles}, which earnings lists under skip`, {
      rows,
      money,
    });
  }

  split(block: Block): Block {
    if (!block.has(HAS_EARNINGS.name)) return block;
    const isSplit = rowsToSplit(block);
    this.checkGross(block, isSplit);
    this.countSkippedPay(block);
    const kinds = this.kindsOfPay(block);
    const parts = partsOf(kinds, isSplit);
    const split = withoutHelpers(block).take(parts.rows);
    fillPay(split, kinds, parts);
    this.keepMoneyOnFirst(split, furtherParts(parts.rows));
    return split;
  }

  /** The mapper shares the contribution among the rows of a pool, once it knows which wages are above the IRS limit. */
  private keepMoneyOnFirst(split: Block, further: Int32Array): void {
    if (further.length === 0) return;
    const [pools, hashes, contributions] = [split.edit(POOL), split.cells(UNREAD), split.cells('contribution')];
    // A hash of the row's cells names its pool, so that the order of the rows changes nothing.
    for (let index = 0; index < further.length; index++) {
      const at = further[index];
      if (isValue(contributions[at])) pools[at - 1] = pools[at] = orZero(hashes[at]);
    }
    const amounts = this.context.spec.layouts.contribution.inputs.filter(isMoney).map(({ name }) => name);
    for (const name of amounts.filter((each) => each !== 'wages' && each !== 'ytdWages' && split.has(each))) {
      const cells = split.edit(name);
      for (let index = 0; index < further.length; index++)
        if (isValue(cells[further[index]])) cells[further[index]] = 0;
    }
  }
}
