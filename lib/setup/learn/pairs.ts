// Finds the row of the staff list that each detail was written from, before the layout is known.

import { Counts } from '../../values/counts.js';
import { addToList } from '../../values/lists.js';
import type { Person, StaffColumn } from './staff-columns.js';

const SSN_DIGITS = 9;
const LONGEST_PID = 15;
/** RSA puts the SSN in columns 11-19, so it is looked for only near the start. */
const FURTHEST_SSN = 60;
const MOST_ENROLLMENTS = 20;
const DETAILS_SEARCHED = 5000;

function byValue(people: readonly Person[], index: number): Map<string, Person[]> {
  const groups = new Map<string, Person[]>();
  for (const person of people) {
    const value = person.values[index];
    if (value) addToList(groups, value, person);
  }
  return groups;
}

/** The column at which most details have an SSN of the table. */
function ssnStart(details: readonly string[], bySsn: ReadonlyMap<string, unknown>): number | undefined {
  const starts = new Counts<number>();
  const step = Math.ceil(details.length / DETAILS_SEARCHED);
  for (let row = 0; row < details.length; row += step)
    for (let start = 1; start < FURTHEST_SSN; start++)
      if (bySsn.has(details[row].slice(start, start + SSN_DIGITS))) starts.add(start);
  return starts.ranked[0];
}

/** The PID follows the blank SSN, and may run on into the begin date. */
function possiblePids(detail: string): string[] {
  const digits = /^.{3,60}? {9,}0*(\d+)/.exec(detail)?.[1].slice(0, LONGEST_PID) ?? '';
  return [...digits].map((_, last) => digits.slice(0, last + 1));
}

/** How many characters of the person's cells are in the detail. */
function likeness(detail: string, { values }: Person): number {
  const upper = detail.toUpperCase();
  return values.reduce((sum, value) => sum + (upper.includes(value.toUpperCase()) ? value.length : 0), 0);
}

/** The person of each detail, if the table has one. Of a member's several rows, a detail gets the one most like it. */
export function pairUp(
  details: readonly string[],
  people: readonly Person[],
  columns: readonly StaffColumn[],
): (Person | undefined)[] {
  const [bySsn, byPid] = ['ssn', 'pid'].map((name) =>
    byValue(
      people,
      columns.findIndex((column) => column.name === name),
    ),
  );
  const start = ssnStart(details, bySsn);
  const offers = details.flatMap((detail, row) => {
    const ssn = start === undefined ? '' : detail.slice(start, start + SSN_DIGITS);
    const found = /^\d{9}$/.test(ssn)
      ? (bySsn.get(ssn) ?? [])
      : possiblePids(detail).flatMap((pid) => byPid.get(pid) ?? []);
    return found.slice(0, MOST_ENROLLMENTS).map((person) => ({ row, person, likeness: likeness(detail, person) }));
  });
  const paired = details.map((): Person | undefined => undefined);
  const taken = new Set<Person>();
  for (const { row, person } of offers.sort((a, b) => b.likeness - a.likeness)) {
    if (paired[row] || taken.has(person)) continue;
    paired[row] = person;
    taken.add(person);
  }
  return paired;
}
