import { personOf } from '../../../records/members.js';
import { BLANK } from '../../../values/cell.js';
import { monthOf } from '../../../values/dates.js';
import type { Context } from '../../context.js';
import type { DetailField } from '../member-fields.js';
import type { Row, Rows, Values } from '../rows.js';

/** Rows without an SSN or a PID have no member, and count as one person for each employer. */
function isOneMember(a: Row<DetailField>, b: Row<DetailField>): boolean {
  return a.member === b.member && a.value('employer') === b.value('employer');
}

/**
 * Counts the members whose pay, if it were the same all year, would pass the IRS limit, and whose earlier pay is
 * unknown.
 */
export class OnPaceForLimit {
  /** The members, counted by their employer and the months in which they had such pay. */
  private readonly counts = new Map<string, { employer: number; months: number[]; members: number }>();

  constructor(private readonly context: Context) {}

  /** The rows are sorted by member. */
  note(details: Rows<DetailField>): void {
    const { spec } = this.context;
    const periodsOf = (row: Values<DetailField>): number => spec.cycleOf(row.value('frequency'))?.periodsPerYear ?? 0;
    const isOnPace = (row: Row<DetailField>): boolean => {
      const payDate = row.value('payDate');
      return (
        payDate !== undefined &&
        (row.value('wages') ?? 0) > spec.nearestIrsLimit(spec.fiscalYearOf(payDate)) / periodsOf(row)
      );
    };
    const rows = details
      .above('wages', details.perDistinct(periodsOf), (periods) => spec.lowestIrsLimit / periods)
      .map((index) => details.at(index))
      .filter((row) => isOnPace(row) && this.hasUnknownTotal(row));
    for (let from = 0, to = 0; from < rows.length; from = to) {
      while (to < rows.length && isOneMember(rows[to], rows[from])) to++;
      const employer = rows[from].value('employer') ?? BLANK;
      const months = [...new Set(rows.slice(from, to).map((row) => monthOf(row.value('payDate') ?? 0)))];
      const count = this.counts.get(`${employer} ${months}`) ?? { employer, months, members: 0 };
      count.members++;
      this.counts.set(`${employer} ${months}`, count);
    }
  }

  private hasUnknownTotal(row: Row<DetailField>): boolean {
    const { spec, settings } = this.context;
    return (
      row.value('ytdWages') === undefined &&
      row.value('irsExempt') !== 1 &&
      !row.value('excessWages') &&
      !spec.nonPensionable.includes(row.value('reason') ?? BLANK) &&
      !settings.of(row.value('employer')).irsExempt.has(personOf(row.member ?? BLANK))
    );
  }

  /** `isCovered` says whether the run and the history have every earlier month of a month's fiscal year. */
  end(isCovered: (employer: number, month: number) => boolean): number {
    const uncovered = [...this.counts.values()].filter(({ employer, months }) =>
      months.some((month) => !isCovered(employer, month)),
    );
    this.counts.clear();
    return uncovered.reduce((sum, { members }) => sum + members, 0);
  }
}
