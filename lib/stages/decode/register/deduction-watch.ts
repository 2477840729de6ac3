import type { Block } from '../../../records/block.js';
import { fallbackColumn, REGISTER_ROW, REGISTER_ROWS } from '../../../records/column-names.js';
import { sumOf } from '../../../records/columns.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import { orZero } from '../../../values/cell.js';
import type { Input } from '../input.js';

/** Watches a whole register for contributions that are all missing, or all of the wrong sign. */
export class DeductionWatch {
  private wages = 0;
  private readonly contributions = { above: 0, below: 0, firstLineBelow: 0 };
  private usesContributionCode = false;

  constructor(private readonly input: Input) {}

  note(block: Block, { tables }: EmployerSettings): void {
    if (!block.has(REGISTER_ROW) && tables.deductionSign > 0) return;
    const { contributions } = this;
    const cells = block.cells('contribution');
    this.wages += sumOf(block, 'wages');
    this.usesContributionCode ||=
      block.has(fallbackColumn('contribution')) && block.at(REGISTER_ROW, 0) !== REGISTER_ROWS.earning;
    for (let row = 0; row < block.length; row++) {
      if (orZero(cells[row]) > 0) contributions.above++;
      else if (orZero(cells[row]) < 0 && ++contributions.below === 1)
        contributions.firstLineBelow = this.input.lineAt(block, row);
    }
  }

  end(): void {
    const { input } = this;
    const { above, below, firstLineBelow } = this.contributions;
    if (this.wages <= 0) return;
    const [{ tables, ratesOfGroup }] = input.assumedSettings();
    if (below > above) {
      const message = 'Most contributions of the table read as refunds, although its wages are payments.';
      const fix =
        tables.deductionSign > 0
          ? 'If the table writes deductions as negative numbers, add to the configuration: deductionSign: negative'
          : 'If the table writes deductions as positive numbers, take deductionSign out of the configuration.';
      if (input.report(firstLineBelow, { rule: 'deduction-sign', message, fix, field: 'contribution' }))
        input.markCutShort();
    }
    // A CRA record or a configured rate shows a missing contribution member by member.
    const isUnchecked = !input.source.isPayroll && [...ratesOfGroup.values()].every(({ length }) => length === 0);
    if (above + below === 0 && this.usesContributionCode && isUnchecked) {
      const message = 'No row has a pay code that means contribution, so every contribution is written as zero.';
      const fix =
        'Export the register with its deductions, or correct the code under values.reason in the configuration.';
      input.report(0, { rule: 'contribution-rate', message, fix, field: 'contribution' });
    }
  }
}
