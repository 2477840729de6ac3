import type { Block } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import { ORIGIN } from '../../records/column-names.js';
import { lineOf } from '../../records/sources.js';
import { isValue } from '../../values/cell.js';
import { employerText } from '../../values/codes.js';
import type { Context } from '../context.js';

/** Watches whether any record is of the employer that the option names. */
export class GivenEmployer {
  private isSettled: boolean;
  private firstOther?: { employer: number; origin: number };

  constructor(private readonly context: Context) {
    this.isSettled = context.settings.options.employer === undefined;
  }

  note(block: Block): void {
    if (this.isSettled) return;
    for (const row of classify(block, ['employer']).firstRows) {
      const employer = block.at('employer', row);
      // A record whose employer is unreadable has its own finding, and may be the one.
      if (employer === this.context.settings.employer || !isValue(employer)) this.isSettled = true;
      else this.firstOther ??= { employer, origin: block.at(ORIGIN, row) };
    }
  }

  /** Returns whether there is a conflict that is an error. */
  end(): boolean {
    const { findings, sources, settings, faults } = this.context;
    if (this.isSettled || !this.firstOther || faults.hasLostInput) return false;
    const { employer, origin } = this.firstOther;
    const source = sources.at(origin);
    const isFromName = !source?.fields.has('employer');
    const given = employerText(settings.employer);
    const message = `--employer is ${given}, but no record is of that employer. ${isFromName ? "This file's name" : 'This record'} gives the employer ${employerText(employer)}.`;
    return findings.atLine(source, isFromName ? 0 : lineOf(origin), { rule: 'source-conflict', message, employer });
  }
}
