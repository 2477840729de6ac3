import { type Block, EXPLAINED, MEMBER } from '../../../records/block.js';
import { endOfMember } from '../../../records/members.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { shareCents } from '../../../values/cents.js';
import type { Context } from '../../context.js';
import { moneyFields } from '../../shared/batch-keys.js';
import { RECORD, sharedColumn } from './join.js';

/** Hands out what CRA records have left to the details made from their payroll rows. */
export class Sharing {
  constructor(
    private readonly context: Context,
    private readonly block: Block,
    /** Hears of details that come from one record. */
    private readonly onShared?: (block: Block, rows: readonly number[]) => void,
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
    this.onShared?.(block, rows);
    const whole = (name: string): number => block.at(sharedColumn(name), rows[0]);
    const main = rows.find((row) => block.at('reason', row) === context.spec.code('reason', 'regular')) ?? rows[0];
    for (const name of [...moneyFields(context.spec.layouts.contribution), 'actualUnits']) {
      if (whole(name) !== BLANK && name !== 'contribution') block.put(name, main, whole(name));
    }
    const lacking =
      whole('fullTimeUnits') === BLANK ? [] : rows.filter((row) => block.at('fullTimeUnits', row) === BLANK);
    for (const row of lacking) block.put('fullTimeUnits', row, whole('fullTimeUnits'));
    const payDates = new Set(rows.map((row) => block.at('payDate', row)).filter(isValue));
    if (
      payDates.size > 1 &&
      (whole('actualUnits') !== BLANK || lacking.length > 0) &&
      block.at(EXPLAINED, main) !== 1
    ) {
      const field = whole('actualUnits') === BLANK ? 'fullTimeUnits' : 'actualUnits';
      context.report(
        'units-ambiguous',
        block,
        main,
        `The record's units are for a month, but its payroll rows have ${payDates.size} pay dates.`,
        field,
        context.hintFor(block, main, field),
      );
    }
    if (whole('contribution') !== BLANK) this.shareContribution(rows, whole('contribution'), main);
  }

  private shareContribution(rows: number[], total: number, main: number): void {
    const { block, context } = this;
    const weights = rows.map((row) =>
      context.spec.nonPensionable.includes(block.at('reason', row)) ? 0 : block.at('wages', row),
    );
    if (!weights.every(isValue)) {
      for (const row of rows) block.put('contribution', row, INVALID);
    } else if (weights.reduce((a, b) => a + b) !== 0) {
      for (const [index, share] of shareCents(total, weights).entries()) block.put('contribution', rows[index], share);
    } else {
      // No wages bear it. It stays in the file, where the rules will question it.
      block.put('contribution', main, total);
      if (total === 0 || weights.every((weight) => weight === 0)) return;
      const message = "The payroll rows' wages add up to nothing, so the contribution cannot be shared among them.";
      context.report(
        'contribution-mismatch',
        block,
        main,
        message,
        'contribution',
        'Give each payroll row its own contribution.',
      );
    }
  }
}
