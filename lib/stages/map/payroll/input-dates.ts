import type { Block } from '../../../records/block.js';
import { classify, derive } from '../../../records/classes.js';
import { UNMATCHED } from '../../../records/column-names.js';
import { fillBlanks } from '../../../records/columns.js';
import { BLANK, isValue } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { monthAt } from '../months.js';

const DATES = ['month', 'payDate'] as const;

interface Dates extends Record<(typeof DATES)[number], number> {
  /** The months of its records. BLANK stands for records that may be of any month. */
  joining: number[];
}

/** The months and pay dates of each employer's input, for the payroll rows that match no record. */
export class InputDates {
  /** A month or pay date is NaN if the employer's input has several. */
  private readonly byEmployer = new Map<number, Dates>();

  constructor(private readonly context: Context) {}

  clear(): void {
    this.byEmployer.clear();
  }

  note(input: Block): void {
    for (const row of classify(input, ['employer', ...DATES]).firstRows) {
      const [employer, month, payDate] = input.valuesAt(row, ['employer', ...DATES]);
      const dates = this.byEmployer.get(employer) ?? { month, payDate, joining: [] };
      this.byEmployer.set(employer, dates);
      if (dates.month !== month) dates.month = Number.NaN;
      if (dates.payDate !== payDate) dates.payDate = Number.NaN;
      const joining = monthAt(this.context, input, row, true);
      if (!dates.joining.includes(joining)) dates.joining.push(joining);
    }
  }

  /** Whether the employer has no input that a payroll row of this month could join. */
  lacks(employer: number, month: number): boolean {
    const months = this.byEmployer.get(employer)?.joining;
    return !months || (isValue(month) && !months.includes(month) && !months.includes(BLANK));
  }

  /** An unmatched row takes the input's month or pay date only if the input has just one. */
  fillUnmatched(joined: Block): void {
    if (!joined.has(UNMATCHED)) return;
    for (const name of DATES) {
      const dateOf = (row: number): number =>
        (joined.at(UNMATCHED, row) === 1 && this.byEmployer.get(joined.at('employer', row))?.[name]) || BLANK;
      fillBlanks(joined, name, derive(joined, [UNMATCHED, 'employer'], dateOf));
    }
  }
}
