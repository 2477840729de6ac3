// Rules between Contribution details and enrollments. Both blocks go by member.

import { type Block, MEMBER, ORIGIN } from '../../../records/block.js';
import { FIRST_UNKNOWN, MemberCursor } from '../../../records/members.js';
import { INVALID, isValue, mayBeEqual } from '../../../values/cell.js';
import { codeText } from '../../../values/codes.js';
import { formatDate } from '../../../values/dates.js';
import { isIssuableSsn } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import { isActiveDuring } from '../../shared/references.js';
import type { KnownBatch } from '../employer-batches.js';

const AGREEING = [
  ['unitType', 'unit-type-mismatch', 'The unit type'],
  ['frequency', 'frequency-mismatch', "The batch's frequency"],
] as const;

/** A value that could not be read matches any. */
function matches(details: Block, row: number, enrollments: Block, at: number, name: string): boolean {
  return mayBeEqual(details.at(name, row), enrollments.at(name, at));
}

const isSameJob = (details: Block, row: number, enrollments: Block, at: number): boolean =>
  matches(details, row, enrollments, at, 'group') && matches(details, row, enrollments, at, 'positionStatus');

/** That finding explains why no enrollment has the SSN. */
function hasInvalidSsn(context: Context, details: Block, row: number): boolean {
  const ssn = details.at('ssn', row);
  return (
    isValue(ssn) && !isIssuableSsn(ssn) && context.severityOf('ssn-invalid', details.at('employer', row)) === 'error'
  );
}

export function checkEnrolled(context: Context, details: Block, enrollments: Block): void {
  const { spec } = context;
  const cursor = new MemberCursor(enrollments);
  const [members, begins, ends] = [MEMBER, 'periodBegin', 'periodEnd'].map((name) => details.cells(name));
  for (let row = 0; row < details.length; row++) {
    // The SSN of a line that could not be read may have come from the wrong columns.
    const isBroken = begins[row] === INVALID && details.at('group', row) === INVALID;
    if (members[row] >= FIRST_UNKNOWN || details.at('ssn', row) === INVALID || isBroken) continue;
    const isKnown = cursor.seek(members[row]);
    if (!isKnown && hasInvalidSsn(context, details, row)) continue;
    const hasPeriod = isValue(begins[row]) && isValue(ends[row]) && begins[row] <= ends[row];
    const ofJob = cursor.rows().filter((at) => isSameJob(details, row, enrollments, at));
    const found = hasPeriod ? ofJob.filter((at) => isActiveDuring(enrollments, at, begins[row], ends[row])) : ofJob;
    if (found.length === 0) {
      const [group, status] = [details.at('group', row), details.at('positionStatus', row)];
      const job =
        isValue(group) && isValue(status)
          ? ` in group ${codeText(group)} with status ${spec.nameOf('positionStatus', status)}`
          : '';
      const message = !isKnown
        ? 'The member has no enrollment with this employer.'
        : `The member has no enrollment${job}${ofJob.length > 0 ? ' during this period' : ''}.`;
      context.report('enrollment-missing', details, row, message, isKnown ? 'group' : 'ssn');
      continue;
    }
    for (const [name, rule, subject] of AGREEING) {
      if (found.some((at) => matches(details, row, enrollments, at, name))) continue;
      const at = found[found.length - 1];
      const place = context.describe(enrollments.at(ORIGIN, at), details.at(ORIGIN, row));
      context.report(
        rule,
        details,
        row,
        `${subject} is ${spec.nameOf(name, details.at(name, row))}, but the enrollment (${place}) has ${spec.nameOf(name, enrollments.at(name, at))}.`,
        name,
      );
    }
  }
}

function isAtWork(context: Context, enrollments: Block, at: number, { begin, end }: KnownBatch): boolean {
  const [since, status] = [enrollments.at('loaDate', at), enrollments.at('loaStatus', at)];
  if (!isValue(since) || !isValue(status)) return false;
  // The status holds from its date. "None" from a later date is a return, so there was leave before it.
  const isOnLeave = status === context.spec.code('loaStatus', 'none') ? since > end : since <= end;
  return !isOnLeave && isActiveDuring(enrollments, at, begin, end);
}

/** Of two open enrollments in one group and status, the later is in force. They come in that order. */
function isReplaced(enrollments: Block, at: number, { begin, end }: KnownBatch): boolean {
  const isAlike = (other: number): boolean =>
    other < enrollments.length &&
    [MEMBER, 'group', 'positionStatus'].every((name) => enrollments.at(name, other) === enrollments.at(name, at));
  for (let later = at + 1; isAlike(later); later++) if (isActiveDuring(enrollments, later, begin, end)) return true;
  return false;
}

/** Reports regular employees who are not in a batch, and returns the batches in which that is an error. */
export function checkNobodyMissing(
  context: Context,
  details: Block,
  enrollments: Block,
  batches: readonly KnownBatch[],
): KnownBatch[] {
  const failed = new Set<KnownBatch>();
  const regular = context.spec.code('positionStatus', 'regular');
  const cursor = new MemberCursor(details);
  for (let at = 0; at < enrollments.length; at++) {
    if (enrollments.at('positionStatus', at) !== regular || enrollments.at(MEMBER, at) >= FIRST_UNKNOWN) continue;
    cursor.seek(enrollments.at(MEMBER, at));
    const paidOn = cursor
      .rows()
      .filter((row) => isSameJob(details, row, enrollments, at))
      .map((row) => details.at('payDate', row));
    for (const batch of batches) {
      if (
        batch.frequency !== enrollments.at('frequency', at) ||
        paidOn.includes(batch.payDate) ||
        !isAtWork(context, enrollments, at, batch) ||
        isReplaced(enrollments, at, batch)
      )
        continue;
      context.report(
        'contribution-missing',
        enrollments,
        at,
        `This regular employee is not in the batch of ${formatDate(batch.payDate)}.`,
        'ssn',
      );
      if (context.severityOf('contribution-missing', enrollments.at('employer', at)) === 'error') failed.add(batch);
    }
  }
  return [...failed];
}
