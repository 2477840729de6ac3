import type { Block } from '../../records/block.js';
import { HEADER, MEMBER, ORIGIN } from '../../records/column-names.js';
import { rowComparer } from '../../records/columns.js';
import { BATCH_KEY, DETAIL_KEY, ENROLLMENT_KEY } from '../../records/fields.js';
import { hasRepeatedMembers, orderWithinMembers } from '../../records/members.js';
import type { GroupRows, Groups } from '../../storage/sorting/groups.js';
import { isValue } from '../../values/cell.js';
import type { CodeBook } from '../../values/codes.js';

/** Rows that can be looked up by employer. */
export type ByEmployer = Pick<Groups, 'rowsOf' | 'rowsOfEach' | 'lengthOf'>;

export function rowsOfEmployers(rows: ByEmployer | undefined, employers: readonly number[]): GroupRows {
  return rows?.rowsOfEach(employers.map((employer) => [employer])) ?? [];
}

/** What has been sent to RSA already. */
export interface References {
  enrollment?: ByEmployer;
  history?: ByEmployer;
  /** Set if only these employers have Enrollment files, so that the others' details are compared with none. */
  enrolledEmployers?: ReadonlySet<number>;
}

export function hasEnrollmentFiles({ enrollment, enrolledEmployers }: References, employer: number): boolean {
  return enrollment !== undefined && enrolledEmployers?.has(employer) !== false;
}

const IDENTITY = [ORIGIN, 'employer', 'ssn', 'pid'] as const;

/** The columns of each reference that conversion and the rules read. */
export const REFERENCE_COLUMNS = {
  enrollment: [...IDENTITY, ...ENROLLMENT_KEY, 'enrollmentEnd', 'loaDate', 'loaStatus', 'unitType', 'frequency'],
  history: [
    ...IDENTITY,
    HEADER,
    ...BATCH_KEY,
    ...DETAIL_KEY,
    'wages',
    'excessWages',
    'rateOfPay',
    'rateType',
    'fullTimeUnits',
    'unitType',
  ],
} as const;

/** A later record of an enrollment replaces an earlier one. The block must be sorted by member. */
export function latestEnrollments(enrollments: Block, codeBook: CodeBook): Block {
  if (!hasRepeatedMembers(enrollments)) return enrollments;
  const ordered = orderWithinMembers(enrollments, ENROLLMENT_KEY, codeBook);
  const differ = rowComparer(ordered, [MEMBER, ...ENROLLMENT_KEY], () => 1);
  return ordered.filter((row) => row + 1 === ordered.length || differ(row, row + 1) !== 0);
}

/** Whether an enrollment overlaps the dates. One whose dates are unreadable gets the benefit of the doubt. */
export function isActiveDuring(enrollments: Block, row: number, from: number, to: number): boolean {
  const [begin, end] = [enrollments.at('enrollmentBegin', row), enrollments.at('enrollmentEnd', row)];
  return (!isValue(begin) || begin <= to) && (!isValue(end) || end >= from);
}
