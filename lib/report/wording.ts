// What the terminal, the CSV report and the page say alike.

import type { Finding } from '../findings/finding.js';
import type { RuleCount } from '../findings/log.js';
import { wordsFor } from '../records/fields.js';
import { formatCents, withThousands } from '../values/cents.js';
import { plural } from '../values/words.js';
import type { Amounts, Report } from './report.js';

/** Input text must not move the cursor, change the colours or reverse the text around it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '?');
}

export function columnsOf({ columns }: Finding): string | undefined {
  return columns && `${columns.includes('-') ? 'columns' : 'column'} ${columns}`;
}

function countsOf({ errors, warnings }: Pick<RuleCount, 'errors' | 'warnings'>): string {
  const count = (number: number, what: string): string => (number === 0 ? `no ${what}s` : plural(number, what));
  return `${count(errors, 'error')}, ${count(warnings, 'warning')}`;
}

export function verdictOf(report: Report): string {
  const { command, ok, written, failure } = report;
  const isUnchanged = !written && (report.coverage?.unchangedEnrollments ?? 0) > 0;
  if (ok && isUnchanged) return `Done: ${countsOf(report)}. Nothing has changed, so no file was written.`;
  if (ok) return `${command === 'check' ? 'Passed' : 'Done'}: ${countsOf(report)}.`;
  const verdict = failure ? `Stopped early, with ${countsOf(report)} so far.` : `Failed: ${countsOf(report)}.`;
  if (command !== 'convert' && command !== 'enroll') return verdict;
  return `${verdict} ${written ? 'Only the clean batches were written.' : 'No complete file was written.'}`;
}

export function omissionOf({ omitted }: RuleCount): string {
  return `This report leaves out ${plural(omitted, 'more finding')} of this rule.`;
}

/** A report's amounts can pass what a double holds exactly. */
export function centsOf(dollars: string): bigint {
  return BigInt(dollars.replace('.', ''));
}

/** A run of Enrollment files has no money to show. */
export function hasMoney({ batches, payDates }: Report): boolean {
  return payDates.length > 0 || batches.some(({ kind }) => kind === 'contribution');
}

/** The amounts among the totals, with those that a spec adds. */
export function moneyOf({ totals: { batches, details, members, employerShare, ...amounts } }: Report): Amounts {
  return amounts;
}

/** What helps to find a member's payment, besides the masked SSN. */
export function aboutMember({ employeeId, payDate }: Finding): string[] {
  return [employeeId && `employee ${employeeId}`, payDate && `paid ${payDate}`].filter((part) => part !== undefined);
}

export function describeMoney({ wages, excessWages, contribution, ...others }: Amounts): string {
  const [below, above] = [wages, excessWages].map(centsOf);
  const parts = [
    `wages ${withThousands(formatCents(below + above))}${above === 0n ? '' : ` (${withThousands(excessWages)} above the IRS limit)`}`,
    `contributions ${withThousands(contribution)}`,
    ...Object.entries(others).flatMap(([name, dollars]) =>
      dollars === '0.00' ? [] : `${wordsFor(name)} ${withThousands(dollars)}`,
    ),
  ];
  return parts.join(', ');
}

const USUAL_AMOUNTS = 4;

/** Undefined if the report leaves out batches and a spec has added amounts, since it does not say which are withheld. */
export function totalRemit(report: Report): string | undefined {
  const { batches, totals } = report;
  if (batches.length === totals.batches)
    return formatCents(batches.reduce((sum, { remit }) => sum + centsOf(remit), 0n));
  const hasAddedAmounts = Object.keys(moneyOf(report)).length > USUAL_AMOUNTS;
  return hasAddedAmounts ? undefined : formatCents(centsOf(totals.contribution) + centsOf(totals.rsa1));
}

/** The sum to remit, with what it does and does not include. */
export function describeRemit(report: Report): string | undefined {
  const [remit, { employerShare }] = [totalRemit(report), report.totals];
  if (remit === undefined || !hasMoney(report)) return undefined;
  const own = `To remit: ${withThousands(remit)} withheld from members`;
  if (employerShare === undefined) return `${own}; the employer's share is not included`;
  return `${own}, plus the employer's share of ${withThousands(employerShare)}, an estimate of RSA's invoice`;
}
