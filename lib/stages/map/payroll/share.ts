import type { Block } from '../../../records/block.js';
import { EXPLAINED, RECORD, sharedColumn } from '../../../records/column-names.js';
import type { FieldName } from '../../../records/fields.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { shareCents } from '../../../values/rates.js';
import type { Context } from '../../context.js';
import type { Lineage } from '../../shared/lineage.js';
import { pensionableWagesOf } from '../register/pools.js';

/** A field of which some CRA record has an amount to share. */
interface Shared {
  name: FieldName;
  wholes: Float64Array;
}

/** Shares the amounts that only a CRA record gives among the details made from its payroll rows. */
export function shareRecords(context: Context, details: Block, lineage?: Lineage): void {
  const names = [...context.spec.layouts.contribution.money, 'actualUnits', 'fullTimeUnits'] as const;
  const shared = names
    .filter((name) => details.has(sharedColumn(name)))
    .map((name) => ({ name, wholes: details.cells(sharedColumn(name)) }));
  if (!details.has(RECORD) || (shared.length === 0 && !lineage)) return;
  const sharing = new Sharing(context, details, shared);
  for (const rows of detailsByRecord(details)) {
    lineage?.noteTied(details, rows);
    sharing.share(rows);
  }
}

/** A record's number is its row among the input's, so it is small. */
function detailsByRecord(details: Block): number[][] {
  const records = details.cells(RECORD);
  const [lists, byNumber]: [number[][], (number[] | undefined)[]] = [[], []];
  for (let row = 0; row < details.length; row++) {
    if (records[row] === BLANK) continue;
    const number = records[row] | 0;
    while (byNumber.length <= number) byNumber.push(undefined);
    if (byNumber[number]?.push(row)) continue;
    byNumber[number] = [row];
    lists.push(byNumber[number]);
  }
  return lists;
}

class Sharing {
  private readonly reasons: Float64Array;
  private readonly payDates: Float64Array;
  private readonly regular: number;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
    private readonly shared: readonly Shared[],
  ) {
    this.reasons = block.cells('reason');
    this.payDates = block.cells('payDate');
    this.regular = context.spec.code('reason', 'regular');
  }

  /** Takes the details of one record. */
  share(rows: number[]): void {
    const { block } = this;
    const main = rows.find((row) => this.reasons[row] === this.regular) ?? rows[0];
    let contribution = BLANK;
    let monthlyUnits: FieldName | undefined;
    for (const { name, wholes } of this.shared) {
      const whole = wholes[rows[0]];
      if (whole === BLANK) continue;
      if (name === 'contribution') {
        contribution = whole;
        continue;
      }
      const takers = name === 'fullTimeUnits' ? rows.filter((row) => block.at(name, row) === BLANK) : [main];
      for (const row of takers) block.put(name, row, whole);
      if (takers.length > 0 && (name === 'actualUnits' || name === 'fullTimeUnits')) monthlyUnits ??= name;
    }
    if (monthlyUnits) this.checkOnePayDate(rows, main, monthlyUnits);
    if (contribution !== BLANK) this.shareContribution(rows, contribution, main);
  }

  private checkOnePayDate(rows: number[], main: number, field: FieldName): void {
    const { block, context, payDates } = this;
    if (rows.every((row) => payDates[row] === payDates[main]) || block.at(EXPLAINED, main) === 1) return;
    const { size } = new Set(rows.map((row) => payDates[row]).filter(isValue));
    if (size <= 1) return;
    const message = `The record's units are for a month, but its payroll rows have ${size} pay dates.`;
    const fix = context.sources.hintFor(block, main, field);
    context.findings.atRow(block, main, { rule: 'units-ambiguous', message, field, fix });
  }

  private shareContribution(rows: number[], total: number, main: number): void {
    const { block, context } = this;
    const weights = pensionableWagesOf(context, block, rows);
    if (!weights.every(isValue)) {
      for (const row of rows) block.put('contribution', row, INVALID);
    } else if (weights.reduce((a, b) => a + b) !== 0) {
      const [cells, shares] = [block.writable('contribution'), shareCents(total, weights)];
      for (let index = 0; index < rows.length; index++) cells[rows[index]] = shares[index];
    } else {
      // There are no wages to share it by. It goes on the main detail, where the rate rule will report it.
      block.put('contribution', main, total);
      if (total === 0 || weights.every((weight) => weight === 0)) return;
      const message = "The payroll rows' wages add up to zero, so the contribution cannot be shared among them.";
      const fix = "Add an Employee Contribution column to the payroll export, with each row's own contribution.";
      context.findings.atRow(block, main, { rule: 'contribution-mismatch', message, field: 'contribution', fix });
    }
  }
}
