// The rules about whole members run when an employer has ended, so the checker keeps these fields of every record until
// then. To use another field in such a rule, add it here.

import type { HEADER, ORIGIN } from '../../records/column-names.js';
import {
  type AddedFieldName,
  BATCH_KEY,
  DETAIL_KEY,
  ENROLLMENT_KEY,
  type FieldName,
  type FileKind,
} from '../../records/fields.js';
import type { REFERENCE_COLUMNS } from '../shared/references.js';

export const MEMBER_FIELDS = {
  contribution: [
    'employer',
    ...BATCH_KEY,
    'ssn',
    'pid',
    ...DETAIL_KEY,
    'wages',
    'excessWages',
    'rsa1',
    'ytdWages',
    'irsExempt',
    'rateOfPay',
    'rateType',
    'unitType',
    'fullTimeUnits',
  ],
  enrollment: ['employer', 'ssn', 'pid', ...ENROLLMENT_KEY],
} as const satisfies Record<FileKind, readonly FieldName[]>;

/** A spec may add fields to the header, and those are kept too. */
export type DetailField = (typeof MEMBER_FIELDS.contribution)[number] | AddedFieldName;
export type EnrollmentField = (typeof MEMBER_FIELDS.enrollment)[number];
/** The fields of the Enrollment files that details are compared with. */
export type ReferenceField = Exclude<(typeof REFERENCE_COLUMNS.enrollment)[number], typeof ORIGIN>;

/** The fields of the details already sent. */
export type HistoryField = Exclude<(typeof REFERENCE_COLUMNS.history)[number], typeof ORIGIN | typeof HEADER>;
