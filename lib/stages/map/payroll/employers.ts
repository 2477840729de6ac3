import type { Block } from '../../../records/block.js';
import { EXPLAINED, MEMBER, ORIGIN } from '../../../records/column-names.js';
import { MemberCursor } from '../../../records/members.js';
import { byEmployer, type Groups } from '../../../storage/sorting/groups.js';
import { BLANK, INVALID, isValue, mayBeEqual } from '../../../values/cell.js';
import { employerText } from '../../../values/codes.js';
import type { Context } from '../../context.js';
import { MemberAligner } from '../../shared/member-aligner.js';
import type { ByEmployer } from '../../shared/references.js';
import { distinctMonthsOf, monthsOf } from '../months.js';
import { hasNoPay } from '../register/no-pay.js';

const FIX = "Add an Employer Code column to the payroll export, with each row's code, such as TXYZ.";

function* rowsOfAll(rows: ByEmployer | undefined, employers: readonly number[]): Generator<Block> {
  for (const employer of employers) {
    for (const block of rows?.rowsOf([employer]) ?? [])
      yield block.only([ORIGIN, 'employer', 'ssn', 'pid', 'payDate', 'month']);
  }
}

/**
 * Gives each payroll row the employer that has a record or an enrollment for its member. `inputMonths` are the months
 * of all employers' records. A row of any other month gets no employer, and is left out later.
 */
function findEmployers(
  context: Context,
  [payroll, input, enrollment]: Block[],
  inputMonths: ReadonlySet<number>,
  anyEmployer: number,
): void {
  const [records, enrollments] = [new MemberCursor(input), new MemberCursor(enrollment)];
  const [payMonths, recordMonths] = [monthsOf(context, payroll, false), monthsOf(context, input, true)];
  const employers = payroll.edit('employer');
  for (let row = 0; row < payroll.length; row++) {
    const isOutside = isValue(payMonths[row]) && !inputMonths.has(payMonths[row]) && !inputMonths.has(BLANK);
    if (isOutside && employers[row] === BLANK && !context.faults.hasLostInput) continue;
    records.seek(payroll.at(MEMBER, row));
    enrollments.seek(payroll.at(MEMBER, row));
    const inMonth = records.rows().filter((record) => mayBeEqual(payMonths[row], recordMonths[record]));
    const reporting = inMonth.map((record) => input.at('employer', record));
    const enrolling = enrollments.rows().map((at) => enrollment.at('employer', at));
    const found = [...new Set(reporting.length > 0 ? reporting : enrolling)];
    const isUnreadable = employers[row] === INVALID;
    // Any employer will do for a row that is about to be left out.
    if (found.length === 0 && !isUnreadable && hasNoPay(payroll, row, context.spec.layouts.contribution.money))
      found.push(anyEmployer);
    if (found.length === 0 && !isUnreadable && isValue(context.settings.employer))
      found.push(context.settings.employer);
    employers[row] = found[0] ?? INVALID;
    if (found.length === 1) continue;
    payroll.flag(EXPLAINED, row);
    if (isUnreadable) continue;
    if (found.length > 1) {
      const message = `The row could belong to ${found.map(employerText).join(' or ')}.`;
      context.findings.atRow(payroll, row, { rule: 'payroll-ambiguous', message, field: 'employer', fix: FIX });
    } else if (payroll.at('ssn', row) !== INVALID) {
      const message = 'The row has no CRA record, and nothing says which employer it belongs to.';
      context.findings.atRow(payroll, row, { rule: 'payroll-unmatched', message, field: 'ssn', fix: FIX });
    }
  }
}

/**
 * Gives an employer to each payroll row that names none: the only one, or else the one that reports the member.
 * A row whose employer is unreadable goes there too, so that its error keeps the member's batch from passing as clean.
 */
export function assignEmployers(
  context: Context,
  input: Groups,
  payroll: Groups,
  enrollment: ByEmployer | undefined,
): Groups {
  const unplaced = [BLANK, INVALID].filter((employer) => payroll.lengthOf([employer]) > 0);
  if (unplaced.length === 0) return payroll;
  const employers = input.list().map(({ values }) => values[0]);
  if (employers.length === 1 && payroll.lengthOf([BLANK]) === payroll.length) {
    payroll.rename(employers);
    return payroll;
  }
  const assigned = byEmployer(context.scratch);
  for (const { values } of payroll.list())
    if (!unplaced.includes(values[0])) for (const block of payroll.rowsOf(values)) assigned.add(block);
  const aligner = new MemberAligner(context);
  const inputMonths = new Set<number>();
  for (const block of rowsOfAll(input, employers))
    for (const month of distinctMonthsOf(context, block, true)) inputMonths.add(month);
  for (const given of unplaced) {
    const hasOneEmployer = given === BLANK && employers.length === 1;
    const sets = [payroll.rowsOf([given]), rowsOfAll(input, employers), rowsOfAll(enrollment, employers)];
    for (const slices of aligner.align(sets)) {
      const [rows] = slices;
      if (hasOneEmployer) rows.set('employer', employers[0]);
      else if (rows.length > 0) findEmployers(context, slices, inputMonths, employers[0] ?? BLANK);
      assigned.add(rows.without([MEMBER]));
    }
  }
  // A worker may still be reading the first payroll, so it is not cleared.
  return assigned;
}
