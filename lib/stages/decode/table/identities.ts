// Recognises the columns and cells that say who a row's member is.

import type { Field } from '../../../records/fields.js';
import { EMPLOYEE_KEY_FIELD } from './helper-fields.js';
import type { Match } from './title-index.js';

export const isSsnOrPid = ({ type }: Field): boolean => type === 'ssn' || type === 'pid';

/** The columns that say who a row's member is. */
export function identityColumns(matches: readonly Match[]): number[] {
  return matches.filter(([field]) => isSsnOrPid(field) || field === EMPLOYEE_KEY_FIELD).map(([, column]) => column);
}

/** Whether one of these columns holds a number that could be an SSN or a PID. */
export function namesMember(cells: readonly string[], identities: readonly number[]): boolean {
  return identities.some((column) => /^[ "=']*\d[-\d ]{3,20}["\s]*$/.test(cells[column] ?? ''));
}

/** Whether a cell of the line is an SSN. */
export function hasSsn(line: string): boolean {
  return /(^|[,;|\t])[ "=']*\d{3}[- ]?\d\d[- ]?\d{4}[ "]*($|[,;|\t])/.test(line);
}
