import type { Block } from '../../records/block.js';
import { MEMBER } from '../../records/column-names.js';
import { fillBlanks } from '../../records/columns.js';
import { personOf } from '../../records/members.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';
import { IrsTotals, type Payment } from '../shared/irs-totals.js';

/** Without a schedule, a pay date within the first period of the fiscal year is its first. */
function isFirstPayDateOfYear({ spec, settings }: Context, block: Block, row: number): boolean {
  const [employer, payDate, frequency] = block.valuesAt(row, ['employer', 'payDate', 'frequency']);
  if (monthOf(payDate) !== spec.firstMonthOf(spec.fiscalYearOf(payDate))) return false;
  const [first] = settings.of(employer).schedule.inMonth(monthOf(payDate), frequency);
  return first ? payDate <= first.payDate : payDate % 100 <= Math.min(spec.cycleOf(frequency)?.days ?? 0, 31);
}

/** Reports a stated total that changes the split, if there is a reason to doubt it. */
function checkStatedTotal(context: Context, block: Block, { stated, known, year }: Payment, hasHistory: boolean): void {
  const ytd = block.at('ytdWages', stated);
  let doubt: string | undefined;
  if (ytd > 0 && isFirstPayDateOfYear(context, block, stated)) doubt = `this is the first pay date of fiscal ${year}`;
  else if (hasHistory || ytd < known) doubt = `the earlier pay dates of fiscal ${year} add up to ${dollars(known)}`;
  if (!doubt) return;
  const message = `The year-to-date wages of ${dollars(ytd)} decide how much is above the IRS limit, but ${doubt}.`;
  context.findings.atRow(block, stated, { rule: 'ytd-mismatch', message, field: 'ytdWages' });
}

/** Reports the rows of a member's pay date that state different totals. */
function checkStatedAgree({ findings, spec, settings }: Context, block: Block): void {
  const { irsExempt } = settings.of(block.at('employer', 0));
  const counts = (row: number): boolean =>
    !spec.nonPensionable.includes(block.at('reason', row)) &&
    block.at('irsExempt', row) !== 1 &&
    !irsExempt.has(personOf(block.at(MEMBER, row)));
  const [members, payDates, ytd] = [block.cells(MEMBER), block.cells('payDate'), block.cells('ytdWages')];
  for (let row = block.length - 1, last = -1; row >= 0; row--) {
    if (!isValue(ytd[row]) || !isValue(payDates[row])) continue;
    if (last < 0 || members[row] !== members[last] || payDates[row] !== payDates[last]) last = row;
    if (ytd[row] === ytd[last] || !counts(row)) continue;
    const message = "The member's rows of this pay date differ in their year-to-date wages.";
    const fix = 'In each of the rows, give the total before this pay date.';
    findings.atRow(block, row, { rule: 'field-invalid', message, field: 'ytdWages', fix });
  }
}

/** Moves the wages above the IRS limit to `excessWages`. The details are sorted by member, then in output order. */
export function splitAtIrsLimit(
  context: Context,
  block: Block,
  history: Block,
  hasHistory: (employer: number) => boolean,
): void {
  const totals = new IrsTotals(context, block, history, ['wages', 'excessWages']);
  if (block.has('ytdWages')) checkStatedAgree(context, block);
  if (!totals.allFarBelow) {
    const [wages, excess, ytd] = [block.edit('wages'), block.edit('excessWages'), block.cells('ytdWages')];
    totals.walk((payment) => {
      const { rows, year, known, stated } = payment;
      // Without the year's limit nothing moves, and the checker reports whoever passes the last known one.
      const limit = context.spec.irsLimit(year) ?? Number.POSITIVE_INFINITY;
      const excessOf = (before: number, pay: number): number =>
        Math.max(0, before + pay - limit) - Math.max(0, before - limit);
      const start = stated < 0 ? known : ytd[stated];
      let paid = 0;
      let changesSplit = false;
      for (const row of rows) {
        const before = paid;
        paid += orZero(wages[row]) + orZero(excess[row]);
        if (excess[row] !== BLANK || !isValue(wages[row])) continue;
        excess[row] = excessOf(start + before, wages[row]);
        changesSplit ||= excess[row] !== excessOf(known + before, wages[row]);
        wages[row] -= excess[row];
      }
      if (changesSplit) checkStatedTotal(context, block, payment, hasHistory(block.at('employer', stated)));
      return start + paid;
    });
  }
  fillBlanks(block, 'excessWages', 0);
}
