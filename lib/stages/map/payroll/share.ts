import { type Block, EXPLAINED, MEMBER, RECORD, sharedColumn } from '../../../records/block.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember } from '../../../records/members.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { shareCents } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import type { Lineage } from '../../shared/lineage.js';
import { weightsOf } from '../register/pools.js';

/** Shares the amounts that only a CRA record gives among the details made from its payroll rows. */
export class Sharing {
  constructor(
    private readonly context: Context,
    private readonly block: Block,
    private readonly lineage?: Lineage,
  ) {}

  run(): void {
    const { block } = this;
    const [members, records] = [block.cells(MEMBER), block.cells(RECORD)];
    for (let from = 0, to = 0; from < block.length; from = to) {
      to = endOfMember(members, from, block.length);
      const details = new Map<number, number[]>();
      for (let row = from; row < to; row++) {
        if (records[row] !== BLANK && !details.get(records[row])?.push(row)) details.set(records[row], [row]);
      }
      for (const rows of details.values()) this.shareRecord(rows);
    }
  }

  private shareRecord(rows: number[]): void {
    const { block, context } = this;
    this.lineage?.noteTied(block, rows);
    const whole = (name: FieldName): number => block.at(sharedColumn(name), rows[0]);
    const main = rows.find((row) => block.at('reason', row) === context.spec.code('reason', 'regular')) ?? rows[0];
    for (const name of [...context.spec.layouts.contribution.money, 'actualUnits'] as const) {
      if (whole(name) !== BLANK && name !== 'contribution') block.put(name, main, whole(name));
    }
    const lacking =
      whole('fullTimeUnits') === BLANK ? [] : rows.filter((row) => block.at('fullTimeUnits', row) === BLANK);
    for (const row of lacking) block.put('fullTimeUnits', row, whole('fullTimeUnits'));
    const payDates = new Set(rows.map((row) => block.at('payDate', row)).filter(isValue));
    const hasMonthlyUnits = whole('actualUnits') !== BLANK || lacking.length > 0;
    if (payDates.size > 1 && hasMonthlyUnits && block.at(EXPLAINED, main) !== 1) {
      const field = whole('actualUnits') === BLANK ? 'fullTimeUnits' : 'actualUnits';
      const message = `The record's units are for a month, but its payroll rows have ${payDates.size} pay dates.`;
      const fix = context.sources.hintFor(block, main, field);
      context.findings.atRow(block, main, { rule: 'units-ambiguous', message, field, fix });
    }
    if (whole('contribution') !== BLANK) this.shareContribution(rows, whole('contribution'), main);
  }

  private shareContribution(rows: number[], total: number, main: number): void {
    const { block, context } = this;
    const weights = weightsOf(context, block, rows);
    if (!weights.every(isValue)) {
      for (const row of rows) block.put('contribution', row, INVALID);
    } else if (weights.reduce((a, b) => a + b) !== 0) {
      for (const [index, share] of shareCents(total, weights).entries()) block.put('contribution', rows[index], share);
    } else {
      // There are no wages to share it by. It goes on the main detail, where the rate rule will report it.
      block.put('contribution', main, total);
      if (total === 0 || weights.every((weight) => weight === 0)) return;
      const message = "The payroll rows' wages add up to nothing, so the contribution cannot be shared among them.";
      const fix = "Add an Employee Contribution column to the payroll export, with each row's own contribution.";
      context.findings.atRow(block, main, { rule: 'contribution-mismatch', message, field: 'contribution', fix });
    }
  }
}
