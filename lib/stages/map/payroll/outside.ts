import type { Block } from '../../../records/block.js';
import { EXPLAINED, ORIGIN } from '../../../records/block.js';
import { noteLeftOut } from '../../../records/coverage.js';
import type { Money } from '../../../records/money.js';
import { addMoney, moneyOfBlock } from '../../../records/money.js';
import { lineOf } from '../../../records/sources.js';
import { BLANK, INVALID, isValue } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { employerText } from '../../../values/codes.js';
import { formatMonth } from '../../../values/dates.js';
import { plural } from '../../../values/words.js';
import type { Context } from '../../context.js';
import type { Lineage } from '../../shared/lineage.js';
import { distinctMonthsOf, monthsOf } from '../pay-dates.js';

interface Outside {
  first: Block;
  rows: number;
  money: Money;
}

const LEFT_OUT = 'payroll of an employer or month that has no other input';

/** Keeps back one employer's payroll rows of the months for which it has no other input. */
export class OutsideRows {
  /** BLANK stands for records that may be of any month. */
  private readonly inputMonths = new Set<number>();
  private readonly byMonth = new Map<number, Outside>();

  constructor(private readonly context: Context) {}

  noteInput(block: Block): void {
    for (const month of distinctMonthsOf(this.context, block, true)) this.inputMonths.add(month);
  }

  private isOutside(month: number): boolean {
    const { inputMonths } = this;
    return inputMonths.size === 0 || (isValue(month) && !inputMonths.has(month) && !inputMonths.has(BLANK));
  }

  /** The rows that go on. All of the employer's input must have been noted. */
  *inside(payroll: Iterable<Block>, lineage?: Lineage): Generator<Block> {
    const { context } = this;
    for (const block of payroll) {
      // The missing month may be in an input that could not be read.
      if (
        context.faults.hasLostInput ||
        !distinctMonthsOf(context, block, false).some((month) => this.isOutside(month))
      ) {
        yield block;
        continue;
      }
      const months = monthsOf(context, block, false);
      const isKeptBack = (row: number): boolean =>
        this.isOutside(months[row]) && block.at(EXPLAINED, row) !== 1 && block.at('employer', row) !== INVALID;
      const outside = block.filter(isKeptBack);
      this.count(outside);
      if (context.findings.isError('payroll-outside', block.at('employer', 0))) lineage?.noteRejected(outside);
      yield block.filter((row) => !isKeptBack(row));
    }
    this.report();
  }

  private count(block: Block): void {
    const months = monthsOf(this.context, block, false);
    for (const month of distinctMonthsOf(this.context, block, false)) {
      const rows = block.filter((row) => months[row] === month);
      const known = this.byMonth.get(month) ?? { first: rows.take(Int32Array.of(0)), rows: 0, money: {} };
      known.rows += rows.length;
      addMoney(known.money, moneyOfBlock(rows, this.context.spec.layouts.contribution.money));
      this.byMonth.set(month, known);
    }
  }

  private report(): void {
    const { findings, sources, coverage } = this.context;
    for (const [month, outside] of this.byMonth) {
      const [employer, origin] = outside.first.valuesAt(0, ['employer', ORIGIN]);
      const scope = [isValue(employer) && employerText(employer), isValue(month) && formatMonth(month)]
        .filter(Boolean)
        .join(' in ');
      const message = `The payroll has ${plural(outside.rows, 'row')} for ${scope}, with wages of ${dollars(outside.money.wages ?? 0n)}, but the run has no CRA file or other input for that. No such row is written.`;
      findings.atLine(sources.at(origin), lineOf(origin), { rule: 'payroll-outside', message, employer });
      noteLeftOut(coverage, LEFT_OUT, outside);
    }
    this.byMonth.clear();
    this.inputMonths.clear();
  }
}
