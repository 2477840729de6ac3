import {
  type Block,
  type ColumnName,
  DERIVED_MARGIN,
  EXPLAINED,
  FAULTY,
  isKeptColumn,
  LARGEST_WAGES,
  MEMBER,
  ORIGIN,
  PAYROLL_ORIGIN,
} from '../../records/block.js';
import { addCells, allWithin, rowComparer } from '../../records/columns.js';
import { type FieldName, fieldNamed, wordsFor } from '../../records/fields.js';
import { FIRST_UNKNOWN, hasRepeatedMembers, orderWithinMembers, range } from '../../records/members.js';
import { BLANK, INVALID, isValue, orZero } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { Counts } from '../../values/counts.js';
import type { Context } from '../context.js';

const TAKES_LARGEST = ['fullTimeUnits', 'irsExempt', FAULTY, EXPLAINED] as const;

const HAVE_OWN_RULE = ['rateOfPay', 'rateType', 'unitType', 'pid', 'ssn'] as const;

/** These have given the group and the pay date by now, and may differ. An `rsa1` without a place has its own finding. */
const USED_UP: FieldName[] = ['classification', 'month', 'rsa1'];

/** Merges rows into the details that they make. */
class Combination {
  readonly details: Block;
  private readonly added: ColumnName[];
  /** Every other field must be the same in all the rows of a detail. */
  private readonly agreed: FieldName[];

  constructor(
    private readonly context: Context,
    private readonly rows: Block,
    firstRows: Int32Array,
    keys: readonly ColumnName[],
  ) {
    const layout = context.spec.layouts.contribution;
    this.details = rows.take(firstRows);
    this.added = ([...layout.money, 'actualUnits', DERIVED_MARGIN] as const).filter((name) => rows.has(name));
    const settled: ColumnName[] = [...keys, ...this.added, ...TAKES_LARGEST, ...HAVE_OWN_RULE];
    this.agreed = layout.inputs
      .map(({ name }) => name)
      .filter((name) => !settled.includes(name) && !USED_UP.includes(name) && typeof rows.column(name) !== 'number');
  }

  private put(name: ColumnName, detail: number, value: number): void {
    if (this.details.at(name, detail) !== value) this.details.put(name, detail, value);
  }

  private wagesOf(row: number): number {
    const { rows } = this;
    const largest = rows.at(LARGEST_WAGES, row);
    return largest === BLANK ? orZero(rows.at('wages', row)) + orZero(rows.at('excessWages', row)) : largest;
  }

  /** The rows that no row of opposite wages cancels, or all if every one is cancelled. */
  private withoutVoids(group: number[]): number[] {
    if (!group.some((row) => this.wagesOf(row) < 0)) return group;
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

  merge(detail: number, group: number[]): void {
    const { rows } = this;
    const fold = (name: ColumnName, operation: (a: number, b: number) => number, some = group): number =>
      some.reduce((value, row) => operation(value, rows.at(name, row)), BLANK);
    for (const name of this.added) this.put(name, detail, fold(name, addCells));
    for (const name of TAKES_LARGEST) this.put(name, detail, fold(name, Math.max));
    const byRate = rowComparer(rows, ['rateOfPay', 'rateType'], (a, b) => (a < b ? -1 : 1));
    const top = this.withoutVoids(group).reduce((best, row) =>
      (this.wagesOf(row) - this.wagesOf(best) || byRate(row, best)) > 0 ? row : best,
    );
    for (const name of ['rateOfPay', 'rateType', ORIGIN, PAYROLL_ORIGIN] as const)
      this.put(name, detail, rows.at(name, top));
    this.put(LARGEST_WAGES, detail, this.wagesOf(top));

    const counting = group.filter((row) => orZero(rows.at('actualUnits', row)) !== 0);
    const unitType = fold('unitType', Math.max, counting.length > 0 ? counting : group);
    this.put('unitType', detail, unitType);
    if (unitType !== INVALID && counting.some((row) => rows.at('unitType', row) !== unitType)) {
      this.disagree('units-ambiguous', detail, group, 'unitType');
    }
    for (const name of this.agreed) {
      const value = fold(name, Math.max);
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

/** Orders each member's rows by `keys`, and makes one detail of those that agree in all. The block is sorted by member. */
export function combine(context: Context, block: Block, keys: readonly ColumnName[]): Block {
  if (!hasRepeatedMembers(block)) return block;
  const rows = orderWithinMembers(block, keys, context.spec.codeBook);
  const differ = rowComparer(rows, [MEMBER, ...keys], () => 1);
  // Rows whose key could not be read may not belong together at all.
  const isSound = (row: number): boolean =>
    rows.at(FAULTY, row) !== 1 ||
    (rows.at(MEMBER, row) < FIRST_UNKNOWN && keys.every((name) => rows.at(name, row) !== INVALID));
  const startsDetail = (row: number): boolean => row === 0 || differ(row - 1, row) !== 0 || !isSound(row);
  const firstRows = Int32Array.from(range(0, rows.length).filter(startsDetail));
  if (firstRows.length === rows.length) return rows;
  const combination = new Combination(context, rows, firstRows, keys);
  for (const [detail, from] of firstRows.entries()) {
    const to = firstRows[detail + 1] ?? rows.length;
    if (to > from + 1) combination.merge(detail, range(from, to));
  }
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
