import type { FieldName } from './fields.js';

// Columns for bookkeeping, each a fact about a row. The # keeps them apart from any field that a spec may add.
/** Where the row came from. */
export const ORIGIN = '#origin';
/** Where its payroll row came from. */
export const PAYROLL_ORIGIN = '#payrollOrigin';
/** The origin of its ESS header or title row, or line 0 of its file. */
export const HEADER = '#header';
/** 1 if the row has an error. */
export const FAULTY = '#faulty';
/** 1 if a finding has already explained why the row lacks fields, so that they are not reported one by one. */
export const EXPLAINED = '#explained';
/** The sort key of its person. */
export const MEMBER = '#member';
/** Its input line as text, kept only for a rejects file. */
export const RAW = '#raw';
/** The number of the CRA record that several payroll rows belong to. */
export const RECORD = '#record';
/** The whole contribution of that record, kept only if some of the rows are copies. */
export const CRA_CONTRIBUTION = '#craContribution';
/** 1 for a payroll row without a CRA record. */
export const UNMATCHED = '#unmatched';
/** If its wages are estimated, how many cents they may be off. */
export const DERIVED_MARGIN = '#derivedMargin';
/** The largest wages among the rows that a detail was combined from. That row gave the detail its rate of pay. */
export const LARGEST_WAGES = '#largestWages';
/** Counts the batches in the order that the checker met them. */
export const BATCH_NUMBER = '#batchNumber';
/** A hash of the cells that no field is read from; 0 or blank if they are all empty. */
export const UNREAD = '#unread';
/** A hash of the member's name; 0 or blank if the row has none. */
export const NAME = '#name';
/** The employee number, packed. */
export const EMPLOYEE_ID = '#employeeId';
/** The origin of an earlier row that equals it in every cell. */
export const COPY_OF = '#copyOf';
/** 1 if another row, earlier or later, equals it in every cell. */
export const HAS_COPY = '#hasCopy';
/** The SSN that a row gave beside its PID. */
export const LINKED_SSN = '#linkedSsn';
/** The employee number, as the staff list is searched for it. */
export const EMPLOYEE_KEY = '#employeeKey';
/** The digits that its masked SSN shows, packed. */
export const SSN_MASK = '#ssnMask';
/** The origin of its row in the staff list, or 0 if the list has none for it. */
export const STAFF_ORIGIN = '#staffOrigin';
/** For a row of a register, one of `REGISTER_ROWS`. */
export const REGISTER_ROW = '#registerRow';
/** The gross pay that the row states for its check. */
export const GROSS_PAY = '#grossPay';
/** Equal for the rows of a member and pay date that share one contribution. */
export const POOL = '#pool';
/** For a row whose blank contribution has been set to zero, one of `BLANK_CONTRIBUTIONS`. */
export const BLANK_CONTRIBUTION = '#blankContribution';
/** The number of its group, while rows are being grouped. */
export const RANK = '#rank';

/** One kind of pay from a row with `earnings`, a row whose pay code is a kind of pay, and one whose code is a deduction. */
export const REGISTER_ROWS = { earning: 1, payCode: 2, deduction: 3 } as const;

/**
 * `accountedFor`: zero may be right, because the row is a register's or its CRA record adds up without it.
 * `needsShare`: the blank is an error unless the row gets a share of another row's contribution.
 */
export const BLANK_CONTRIBUTIONS = { accountedFor: 1, needsShare: 2 } as const;

export type ColumnName =
  | FieldName
  | typeof ORIGIN
  | typeof PAYROLL_ORIGIN
  | typeof HEADER
  | typeof FAULTY
  | typeof EXPLAINED
  | typeof MEMBER
  | typeof RAW
  | typeof RECORD
  | typeof UNMATCHED
  | typeof DERIVED_MARGIN
  | typeof LARGEST_WAGES
  | typeof BATCH_NUMBER
  | typeof UNREAD
  | typeof NAME
  | typeof EMPLOYEE_ID
  | typeof COPY_OF
  | typeof HAS_COPY
  | typeof LINKED_SSN
  | typeof CRA_CONTRIBUTION
  | typeof EMPLOYEE_KEY
  | typeof SSN_MASK
  | typeof STAFF_ORIGIN
  | typeof REGISTER_ROW
  | typeof GROSS_PAY
  | typeof POOL
  | typeof BLANK_CONTRIBUTION
  | typeof RANK
  | `#fallback:${FieldName}`
  | `#shared:${FieldName}`
  | `#kept:${string}`
  | `#clue:${Clue}`;

/** Values of unread columns that travel with a row, because only the mapper can tell whether they show a fault. */
export const CLUES = ['void', 'gross', 'payDate', 'periodBegin', 'periodEnd'] as const;
export type Clue = (typeof CLUES)[number];
export const clueColumn = (clue: Clue): ColumnName => `#clue:${clue}`;

/** The column that holds a CRA record's whole amount of a field, until it is shared among the record's details. */
export const sharedColumn = (field: FieldName): ColumnName => `#shared:${field}`;

/** The column with the value that a field takes if neither the row nor its payroll row gives one. */
export const fallbackColumn = (field: FieldName): ColumnName => `#fallback:${field}`;

const KEPT = '#kept:';

/** The column with the texts of a table's column that the user's own stage or rule wants to see. */
export const keptColumn = (title: string): ColumnName => `${KEPT}${title}`;
export const isKeptColumn = (name: ColumnName): boolean => name.startsWith(KEPT);
export const titleOfKeptColumn = (name: ColumnName): string => name.slice(KEPT.length);
