// Rules between Contribution details and enrollments. Both are sorted by member.

import { BLANK } from '../../../values/cell.js';
import { formatDate } from '../../../values/dates.js';
import { isIssuableSsn, quote } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import type { KnownBatch } from '../employer-batches.js';
import type { DetailField, ReferenceField } from '../member-fields.js';
import type { Row, Rows } from '../rows.js';

type Detail = Row<DetailField>;
type Enrollment = Row<ReferenceField>;

const AGREEING = [
  ['unitType', 'unit-type-mismatch', 'The type of units'],
  ['frequency', 'frequency-mismatch', "The batch's frequency"],
] as const;

/** A missing value matches any. */
function matches(detail: Detail, enrollment: Enrollment, name: DetailField & ReferenceField): boolean {
  const [own, enrolled] = [detail.value(name), enrollment.value(name)];
  return own === undefined || enrolled === undefined || own === enrolled;
}

function isSameJob(detail: Detail, enrollment: Enrollment): boolean {
  return matches(detail, enrollment, 'group') && matches(detail, enrollment, 'positionStatus');
}

/** An enrollment whose dates are missing gets the benefit of the doubt. */
function overlaps(enrollment: Enrollment, begin: number, end: number): boolean {
  return (enrollment.value('enrollmentBegin') ?? end) <= end && (enrollment.value('enrollmentEnd') ?? begin) >= begin;
}

/** How many enrollments the member has in the detail's group and position status during its period. */
export function countEnrollments(detail: Detail, enrollments: Rows<ReferenceField>): number {
  const [begin, end] = [detail.value('periodBegin'), detail.value('periodEnd')];
  if (detail.member === undefined || begin === undefined || end === undefined) return 0;
  return enrollments.ofMember(detail.member).filter((each) => isSameJob(detail, each) && overlaps(each, begin, end))
    .length;
}

function reportUnenrolled({ spec, findings }: Context, detail: Detail, ofMember: Enrollment[]): void {
  const [ssn, group, status] = [detail.value('ssn'), detail.value('group'), detail.value('positionStatus')];
  if (ofMember.length === 0) {
    // The finding about an invalid SSN explains why no enrollment has it.
    if (ssn !== undefined && !isIssuableSsn(ssn) && findings.isError('ssn-invalid', detail.value('employer'))) return;
    const message = 'The member has no enrollment with this employer.';
    detail.report({ rule: 'enrollment-missing', message, field: 'ssn' });
    return;
  }
  const job =
    group === undefined || status === undefined
      ? ''
      : ` in group ${spec.codeBook.textOf(group)} with status ${spec.nameOf('positionStatus', status)}`;
  const when = ofMember.some((enrollment) => isSameJob(detail, enrollment)) ? ' during this period' : '';
  detail.report({ rule: 'enrollment-missing', message: `The member has no enrollment${job}${when}.`, field: 'group' });
}

function checkAgreement({ spec }: Context, detail: Detail, enrollments: Enrollment[]): void {
  const latest = enrollments[enrollments.length - 1];
  for (const [field, rule, subject] of AGREEING) {
    const [own, enrolled] = [detail.value(field), latest.value(field)];
    if (own === undefined || enrolled === undefined || enrollments.some((each) => matches(detail, each, field)))
      continue;
    const message = `${subject} is ${spec.nameOf(field, own)}, but the enrollment (${latest.placeSeenFrom(detail)}) has ${spec.nameOf(field, enrolled)}.`;
    detail.report({ rule, message, field });
  }
}

export function checkEnrolled(context: Context, details: Rows<DetailField>, enrollments: Rows<ReferenceField>): void {
  for (const detail of details) {
    const { member } = detail;
    // The SSN of a line that could not be read may have come from the wrong columns.
    const isBroken = detail.isUnreadable('periodBegin') && detail.isUnreadable('group');
    if (member === undefined || detail.isUnreadable('ssn') || isBroken) continue;
    const [begin, end] = [detail.value('periodBegin'), detail.value('periodEnd')];
    const isInPeriod = (enrollment: Enrollment): boolean =>
      begin === undefined || end === undefined || end < begin || overlaps(enrollment, begin, end);
    const ofMember = enrollments.ofMember(member);
    const found = ofMember.filter((enrollment) => isSameJob(detail, enrollment) && isInPeriod(enrollment));
    if (found.length === 0) reportUnenrolled(context, detail, ofMember);
    else checkAgreement(context, detail, found);
  }
}

function isAtWork({ spec }: Context, enrollment: Enrollment, { begin, end }: KnownBatch): boolean {
  const [since, status] = [enrollment.value('loaDate'), enrollment.value('loaStatus')];
  if (since === undefined || status === undefined) return false;
  // A status holds from its date on. "None" with a later date marks a return, so the member was on leave until then.
  const isOnLeave = status === spec.code('loaStatus', 'none') ? since > end : since <= end;
  return !isOnLeave && overlaps(enrollment, begin, end);
}

/** Reports regular employees who are not in a batch, and returns the batches in which that is an error. */
export function checkNobodyMissing(
  context: Context,
  details: Rows<DetailField>,
  enrollments: Rows<ReferenceField>,
  batchesOf: (employer: number) => readonly KnownBatch[],
): KnownBatch[] {
  const failed = new Set<KnownBatch>();
  const regular = context.spec.code('positionStatus', 'regular');
  const all = [...enrollments];
  for (const [index, enrollment] of all.entries()) {
    const { member } = enrollment;
    if (member === undefined || enrollment.value('positionStatus') !== regular) continue;
    const paidOn = details
      .ofMember(member)
      .filter((detail) => isSameJob(detail, enrollment))
      .map((detail) => detail.value('payDate'));
    for (const batch of batchesOf(enrollment.value('employer') ?? BLANK)) {
      if (batch.frequency !== enrollment.value('frequency') || paidOn.includes(batch.payDate)) continue;
      if (!isAtWork(context, enrollment, batch) || isReplaced(all, index, batch)) continue;
      const hasOtherJob = details.ofMember(member).some((detail) => detail.value('payDate') === batch.payDate);
      const group = quote(context.spec.codeBook.textOf(enrollment.value('group') ?? 0));
      const message = hasOtherJob
        ? `This employee is in the batch of ${formatDate(batch.payDate)}, but has no line for this regular enrollment in group ${group}.`
        : `This regular employee is not in the batch of ${formatDate(batch.payDate)}.`;
      if (enrollment.report({ rule: 'contribution-missing', message, field: 'ssn', payDate: batch.payDate }))
        failed.add(batch);
    }
  }
  return [...failed];
}

/** Of two open enrollments in one group and status, the later is in force. They come in that order. */
function isReplaced(all: readonly Enrollment[], index: number, { begin, end }: KnownBatch): boolean {
  const own = all[index];
  const isAlike = (other: Enrollment | undefined): boolean =>
    other !== undefined &&
    other.member === own.member &&
    other.value('group') === own.value('group') &&
    other.value('positionStatus') === own.value('positionStatus');
  for (let later = index + 1; isAlike(all[later]); later++) if (overlaps(all[later], begin, end)) return true;
  return false;
}
