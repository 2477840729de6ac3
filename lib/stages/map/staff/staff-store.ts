// How the rows of a staff list are kept. A small list is hashed in memory, and a large one is sorted on disk.

import { EMPLOYEE_KEY, MEMBER, ORIGIN, RANK } from '../../../records/column-names.js';
import { STAFF_FIELDS } from '../../../records/fields.js';

/** A row comes to its store with its section in RANK. */
export const STAFF_COLUMNS = [RANK, MEMBER, EMPLOYEE_KEY, ORIGIN, 'employer', 'ssn', 'pid', ...STAFF_FIELDS] as const;

export type StaffColumn = (typeof STAFF_COLUMNS)[number];

/** What a row is found by. */
export type StaffKey = typeof MEMBER | typeof EMPLOYEE_KEY;

/**
 * Each employer's rows are a section. The first section has the rows that name no employer. The second stands for all
 * the later ones, and is searched only by employee number.
 */
export const [NO_EMPLOYER, ANY_EMPLOYER] = [0, 1];

export interface StaffStore {
  /** Rows, each as its values in the order of the columns that the store was given. */
  readonly cells: Float64Array;
  /** The section's rows with this value, in the order that they were added. */
  find(section: number, by: StaffKey, value: number): ArrayLike<number>[];
  /** Where the only such row starts in `cells`, until the next search. NOT_FOUND also if there may be several. */
  findOnly(section: number, by: StaffKey, value: number): number;
}
