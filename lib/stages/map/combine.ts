import { newRows } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import {
  type ColumnName,
  DERIVED_MARGIN,
  EXPLAINED,
  FAULTY,
  isKeptColumn,
  LARGEST_WAGES,
  MEMBER,
  ORIGIN,
  PAYROLL_ORIGIN,
} from '../../records/column-names.js';
import { addCells, allWithin, rowComparer } from '../../records/columns.js';
import { type FieldName, fieldNamed, wordsFor } from '../../records/fields.js';
import {
  compareNeighbours,
  endOfMember,
  FIRST_UNKNOWN,
  hasRepeatedMembers,
  NEIGHBOUR,
  orderWithinMembers,
  range,
} from '../../records/members.js';
import { BLANK, INVALID, isValue, orZero } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { Counts } from '../../values/counts.js';
import type { Context } from '../context.js';

const TAKES_LARGEST = ['fullTimeUnits', 'irsExempt', FAULTY, EXPLAINED] as const;

const OF_TOP_ROW = ['rateOfPay', 'rateType', ORIGIN, PAYROLL_ORIGIN] as const;

const HAVE_OWN_RULE = ['rateOfPay', 'rateType', 'unitType', 'pid', 'ssn'] as const;

/**
 * The classification and the month have already given the group and the pay date. `rsa1` is added up if the spec has a
 * field for it, and is otherwise reported by the mapper.
 */
const MAY_DIFFER: FieldName[] = ['classification', 'month', 'rsa1'];

/** Merges rows into the details that they make. */
class Combination {
  readonly details: Block;
  private readonly added: ColumnName[];
  /** Every other field must be the same in all the rows of a detail. */
  private readonly agreed: FieldName[];
  private readonly cells: Record<'largest' | 'wages' | 'excess', Float64Array>;
  private readonly byRate: (a: number, b: number) => number;

  /**
   * `starts` has the first row of each detail, and then the number of rows. `merged` are the details that have several
   * rows.
   */
  constructor(
    private readonly context: Context,
    private readonly rows: Block,
    private readonly starts: Int32Array,
    private readonly merged: readonly number[],
    keys: readonly ColumnName[],
  ) {
    const layout = context.spec.layouts.contribution;
    this.details = rows.take(starts.subarray(0, -1));
    this.added = ([...layout.money, 'actualUnits', DERIVED_MARGIN] as const).filter((name) => rows.has(name));
    const settled: ColumnName[] = [...keys, ...this.added, ...TAKES_LARGEST, ...HAVE_OWN_RULE];
    this.agreed = layout.inputs
      .map(({ name }) => name)
      .filter((name) => !settled.includes(name) && !MAY_DIFFER.includes(name) && this.varies(name));
    this.cells = { largest: rows.cells(LARGEST_WAGES), wages: rows.cells('wages'), excess: rows.cells('excessWages') };
    this.byRate = rowComparer(rows, ['rateOfPay', 'rateType'], (a, b) => (a < b ? -1 : 1));
  }

  private varies(name: ColumnName): boolean {
    return typeof this.rows.column(name) !== 'number';
  }

  private put(name: ColumnName, detail: number, value: number): void {
    if (this.details.at(name, detail) !== value) this.details.put(name, detail, value);
  }

  private wagesOf(row: number): number {
    const { largest, wages, excess } = this.cells;
    return largest[row] === BLANK ? orZero(wages[row]) + orZero(excess[row]) : largest[row];
  }

  private fold(name: ColumnName, operation: (a: number, b: number) => number): void {
    const { starts, merged } = this;
    const [cells, results] = [this.rows.cells(name), this.details.writable(name)];
    for (const detail of merged) {
      let value = cells[starts[detail]];
      for (let row = starts[detail] + 1; row < starts[detail + 1]; row++) value = operation(value, cells[row]);
      results[detail] = value;
    }
  }

  /** The row of a detail that has the largest wages. */
  private topRowOf(detail: number): number {
    const from = this.starts[detail];
    const to = this.starts[detail + 1];
    let top = from;
    let hasDecrease = false;
    for (let row = from; row < to; row++) {
      hasDecrease ||= this.wagesOf(row) < 0;
      if (this.isAbove(row, top)) top = row;
    }
    return hasDecrease
      ? this.withoutVoids(range(from, to)).reduce((best, row) => (this.isAbove(row, best) ? row : best))
      : top;
  }

  private isAbove(row: number, other: number): boolean {
    return (this.wagesOf(row) - this.wagesOf(other) || this.byRate(row, other)) > 0;
  }

  /** The rows that no row of opposite wages cancels, or all if every one is cancelled. */
  private withoutVoids(group: number[]): number[] {
    const rateOf = (row: number): number => this.rows.at('rateOfPay', row);
    let left = group.toSorted((a, b) => rateOf(a) - rateOf(b) || 0);
    // A void usually has the rate of the row that it takes back, so those are paired first.
    for (const keyOf of [
      (row: number) => `${Math.abs(this.wagesOf(row))} ${rateOf(row)}`,
      (row: number) => `${Math.abs(this.wagesOf(row))}`,
    ]) {
      const [rises, falls] = [1, -1].map(
        (sign) => new Counts(left.filter((row) => Math.sign(this.wagesOf(row)) === sign).map(keyOf)),
      );
      const seen = new Counts<string>();
      left = left.filter((row) => {
        const own = `${Math.sign(this.wagesOf(row))} ${keyOf(row)}`;
        seen.add(own);
        return seen.of(own) > Math.min(rises.of(keyOf(row)), falls.of(keyOf(row)));
      });
    }
    return left.length > 0 ? left : group;
  }

  merge(): void {
    const { rows, details, starts, merged } = this;
    for (const name of this.added) if (rows.column(name) !== 0) this.fold(name, addCells);
    for (const name of TAKES_LARGEST) if (this.varies(name)) this.fold(name, Math.max);
    const tops = merged.map((detail) => this.topRowOf(detail));
    for (const name of OF_TOP_ROW.filter((each) => this.varies(each))) {
      const [cells, results] = [rows.cells(name), details.writable(name)];
      for (let index = 0; index < merged.length; index++) results[merged[index]] = cells[tops[index]];
    }
    const largest = details.writable(LARGEST_WAGES);
    for (let index = 0; index < merged.length; index++) largest[merged[index]] = this.wagesOf(tops[index]);

    const mustAgree = [...this.agreed, 'unitType' as const]
      .filter((name) => this.varies(name))
      .map((name) => rows.cells(name));
    for (const detail of merged) {
      const [from, to] = [starts[detail], starts[detail + 1]];
      if (rows.texts.size > 0 || mustAgree.some((cells) => endOfMember(cells, from, to) < to))
        this.settleDifferences(detail, range(from, to));
    }
  }

  private settleDifferences(detail: number, group: number[]): void {
    const { rows } = this;
    const largestOf = (name: ColumnName, some = group): number =>
      some.reduce((value, row) => Math.max(value, rows.at(name, row)), BLANK);
    const counting = group.filter((row) => orZero(rows.at('actualUnits', row)) !== 0);
    const unitType = largestOf('unitType', counting.length > 0 ? counting : group);
    this.put('unitType', detail, unitType);
    if (unitType !== INVALID && counting.some((row) => rows.at('unitType', row) !== unitType)) {
      this.disagree('units-ambiguous', detail, group, 'unitType');
    }
    for (const name of this.agreed) {
      const value = largestOf(name);
      this.put(name, detail, value);
      if (isValue(value) && group.some((row) => rows.at(name, row) !== BLANK && rows.at(name, row) !== value))
        this.disagree('field-invalid', detail, group, name);
    }
    for (const [name, texts] of this.details.texts) {
      const given = new Set(group.map((row) => rows.textAt(name, row)).filter(Boolean));
      [texts[detail] = ''] = given;
      if (isKeptColumn(name) && group.some((row) => rows.textAt(name, row) !== texts[detail])) texts[detail] = '';
      else if (given.size > 1) this.disagree('field-invalid', detail, group, fieldNamed(name));
    }
  }

  private disagree(rule: 'units-ambiguous' | 'field-invalid', detail: number, group: number[], name: FieldName): void {
    const message = `The member has ${group.length} rows for one period and payment reason. They become one detail, but differ in the ${wordsFor(name)}.`;
    const fix = `Type the same ${wordsFor(name)} into all of those rows.`;
    this.context.findings.atRow(this.details, detail, { rule, message, field: name, fix });
  }
}

/**
 * Orders each member's rows by `keys`, and makes one detail of those that agree in all. The block is sorted by member.
 */
export function combine(context: Context, block: Block, keys: readonly ColumnName[]): Block {
  if (!hasRepeatedMembers(block)) return block;
  let [rows, neighbours] = [block, compareNeighbours(block, keys)];
  if (neighbours.indexOf(NEIGHBOUR.before) >= 0) {
    rows = orderWithinMembers(block, keys, context.spec.codeBook);
    neighbours = compareNeighbours(rows, keys);
  }
  if (neighbours.indexOf(NEIGHBOUR.same) < 0) return rows;
  const faults = rows.cells(FAULTY);
  // Rows whose key could not be read may not belong together at all.
  const hasReadableKey = (row: number): boolean =>
    rows.at(MEMBER, row) < FIRST_UNKNOWN && keys.every((name) => rows.at(name, row) !== INVALID);
  const starts = newRows(rows.length + 1);
  const merged: number[] = [];
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    if (neighbours[row] !== NEIGHBOUR.same || (faults[row] === 1 && !hasReadableKey(row))) starts[count++] = row;
    else if (starts[count - 1] === row - 1) merged.push(count - 1);
  }
  if (merged.length === 0) return rows;
  starts[count] = rows.length;
  const combination = new Combination(context, rows, starts.subarray(0, count + 1), merged, keys);
  combination.merge();
  return combination.details;
}

/** A void can take back more units than its detail has, and the fields for units have no sign. */
export function zeroNegativeUnits(context: Context, details: Block): void {
  const { values } = context.spec.layouts.contribution;
  for (const field of ['actualUnits', 'fullTimeUnits'] as const) {
    if (
      !details.has(field) ||
      allWithin(details, field, 0, INVALID) ||
      values.some(({ name, signed }) => name === field && signed)
    )
      continue;
    for (let row = 0; row < details.length; row++) {
      const units = details.at(field, row);
      if (units >= 0 || units === BLANK) continue;
      const message = `The ${wordsFor(field)} come to ${dollars(units)}, but their field has no sign, so they are written as zero.`;
      context.findings.atRow(details, row, { rule: 'adjustment-unwritable', message, field });
      details.put(field, row, 0);
    }
  }
}
