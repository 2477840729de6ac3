import { type Block, cellsOf } from '../../../records/block.js';
import { CellsMap } from '../../../records/cells-map.js';
import { derive, runStarts } from '../../../records/classes.js';
import { EXPLAINED, ORIGIN } from '../../../records/column-names.js';
import { noteLeftOut } from '../../../records/coverage.js';
import { addMoney, type Money, moneyOfBlock } from '../../../records/money.js';
import { lineOf } from '../../../records/sources.js';
import { INVALID, isValue } from '../../../values/cell.js';
import { dollars } from '../../../values/cents.js';
import { employerText } from '../../../values/codes.js';
import { formatMonth } from '../../../values/dates.js';
import { plural } from '../../../values/words.js';
import type { Context } from '../../context.js';
import type { Lineage } from '../../shared/lineage.js';
import { monthAt } from '../months.js';
import type { InputDates } from './input-dates.js';

interface Outside {
  employer: number;
  month: number;
  /** Where its first row came from. */
  origin: number;
  rows: number;
  money: Money;
}

const LEFT_OUT = 'payroll of an employer or month that has no other input';

/** Keeps back the payroll rows of the months for which their employer has no other input. */
export class OutsideRows {
  private readonly outside = new CellsMap<Outside>();

  constructor(
    private readonly context: Context,
    private readonly inputDates: InputDates,
  ) {}

  /** The rows that go on. All the input of their employers must have been noted. */
  *inside(payroll: Iterable<Block>, lineage?: Lineage): Generator<Block> {
    const { context } = this;
    for (const block of payroll) {
      const isOutside = (row: number): number =>
        Number(this.inputDates.lacks(block.at('employer', row), monthAt(context, block, row, false)));
      // The missing month may be in an input that could not be read.
      const marks = context.faults.hasLostInput ? 0 : derive(block, ['payDate', 'month', 'employer'], isOutside);
      if (marks === 0) {
        yield block;
        continue;
      }
      const cells = cellsOf(marks, block.length);
      const isKeptBack = (row: number): boolean =>
        cells[row] === 1 && block.at(EXPLAINED, row) !== 1 && block.at('employer', row) !== INVALID;
      const outside = block.filter(isKeptBack);
      this.count(outside);
      if (context.findings.isError('payroll-outside', block.at('employer', 0))) lineage?.noteRejected(outside);
      yield block.filter((row) => !isKeptBack(row));
    }
    this.report();
  }

  private count(block: Block): void {
    const { context } = this;
    // Rows of one employer and pay date come in runs, as a rule.
    const starts = runStarts(block, ['employer', 'payDate', 'month']);
    for (const [index, from] of starts.entries()) {
      const to = starts[index + 1] ?? block.length;
      const [employer, month] = [block.at('employer', from), monthAt(context, block, from, false)];
      const known =
        this.outside.get([employer, month]) ??
        this.outside.set([employer, month], { employer, month, origin: block.at(ORIGIN, from), rows: 0, money: {} });
      known.rows += to - from;
      addMoney(known.money, moneyOfBlock(block, context.spec.layouts.contribution.money, from, to));
    }
  }

  private report(): void {
    const { findings, sources, coverage } = this.context;
    for (const outside of this.outside.values()) {
      const { employer, month, origin } = outside;
      const scope = [isValue(employer) && employerText(employer), isValue(month) && formatMonth(month)]
        .filter(Boolean)
        .join(' in ');
      const message = `The payroll has ${plural(outside.rows, 'row')} for ${scope}, with wages of ${dollars(outside.money.wages ?? 0n)}, but the run has no CRA file or other input for that. No such row is written.`;
      findings.atLine(sources.at(origin), lineOf(origin), { rule: 'payroll-outside', message, employer });
      noteLeftOut(coverage, LEFT_OUT, outside);
    }
    this.outside.clear();
  }
}
