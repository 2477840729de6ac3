import { isValue } from '../values/cell.js';
import type { CodeBook } from '../values/codes.js';
import { showEmployeeId } from '../values/employee-id.js';
import { maskPid, maskSsn, SHORT_SSN } from '../values/identity.js';
import { allRows, newCells, newRows } from './arena.js';
import { type Block, type Column, cellsOf } from './block.js';
import { deriveCells } from './classes.js';
import { type ColumnName, EMPLOYEE_ID, MEMBER, ORIGIN } from './column-names.js';
import { allWithin, rowComparer } from './columns.js';

const MOST_ROWS_INSERTED = 32;
/** The key of a member with only a PID is this plus the PID. */
const FIRST_PID = 1e9;
/** Each row without an SSN or PID gets its own key from here up, so that no two such rows are combined. */
export const FIRST_UNKNOWN = 2 ** 52;

/** Where a block holds several employers, the keys of each lie this far above those of the one before. */
const KEYS_PER_EMPLOYER = 2 ** 40;
export const MOST_EMPLOYERS_TOGETHER = FIRST_UNKNOWN / KEYS_PER_EMPLOYER;
export const MOST_PID_DIGITS_TOGETHER = 12;

/** The key that a member would have if the block held no other employer. For a member with an SSN, it is the SSN. */
export function personOf(member: number): number {
  return member < FIRST_UNKNOWN ? member % KEYS_PER_EMPLOYER : member;
}

function personKeysOf(block: Block): Column {
  if (allWithin(block, 'ssn', 1, SHORT_SSN - 1)) return block.column('ssn');
  const [ssns, pids, origins] = [block.cells('ssn'), block.cells('pid'), block.cells(ORIGIN)];
  const members = newCells(block.length);
  for (let row = 0; row < block.length; row++) {
    // Some software fills an absent SSN with zeros, which must not make those people one.
    if (isValue(ssns[row]) && ssns[row] !== 0) members[row] = ssns[row] % SHORT_SSN;
    else if (ssns[row] <= 0 && isValue(pids[row]) && pids[row] > 0) members[row] = FIRST_PID + pids[row];
    else members[row] = FIRST_UNKNOWN + origins[row];
  }
  return members;
}

/** A PID that is too long for such a key is too long for its field too, and its row is left by itself. */
function keysWithEmployers(block: Block, people: Float64Array, places: Float64Array): Float64Array {
  const [members, origins] = [newCells(block.length), block.cells(ORIGIN)];
  for (let row = 0; row < members.length; row++)
    members[row] =
      people[row] < KEYS_PER_EMPLOYER ? people[row] + places[row] * KEYS_PER_EMPLOYER : FIRST_UNKNOWN + origins[row];
  return members;
}

/**
 * Adds the key that sorts people: by SSN, and then those with only a PID. `places` numbers the employers of a block that
 * holds several, and the key then sorts by that number first.
 */
export function addMemberKeys(block: Block, places?: ReadonlyMap<number, number>): Block {
  const people = personKeysOf(block);
  const placeOfRow = places && deriveCells(block, ['employer'], (row) => places.get(block.at('employer', row)) ?? 0);
  block.set(MEMBER, placeOfRow ? keysWithEmployers(block, cellsOf(people, block.length), placeOfRow) : people);
  return block;
}

export function maskedMember(block: Block, row: number): string | undefined {
  const [ssn, pid] = [block.at('ssn', row), block.at('pid', row)];
  if (isValue(ssn)) return maskSsn(ssn % SHORT_SSN);
  return isValue(pid) ? maskPid(pid) : undefined;
}

export function employeeIdOf(block: Block, row: number): string | undefined {
  const [packed, ssn] = [block.at(EMPLOYEE_ID, row), block.at('ssn', row)];
  return isValue(packed) ? showEmployeeId(packed, isValue(ssn) ? ssn % SHORT_SSN : undefined) : undefined;
}

export function startOfMember(members: Float64Array, row: number): number {
  let from = row;
  while (from > 0 && members[from - 1] === members[row]) from--;
  return from;
}

/** The row after the last one of the member at `from`. */
export function endOfMember(members: Float64Array, from: number, length: number): number {
  let to = from + 1;
  while (to < length && members[to] === members[from]) to++;
  return to;
}

/** Finds the rows of members in a block sorted by member. They must be asked for in order. */
export class MemberCursor {
  from = 0;
  to = 0;
  private readonly members: Float64Array;

  constructor(readonly block: Block) {
    this.members = block.cells(MEMBER);
  }

  /** Returns whether the member has any rows. */
  seek(member: number): boolean {
    const { members } = this;
    const { length } = this.block;
    while (this.from < length && members[this.from] < member) this.from++;
    this.to = this.from;
    while (this.to < length && members[this.to] === member) this.to++;
    return this.to > this.from;
  }

  hasPassed(member: number): boolean {
    return this.from > 0 && this.members[this.from - 1] >= member;
  }

  rows(): number[] {
    return range(this.from, this.to);
  }
}

export function range(from: number, to: number): number[] {
  const rows: number[] = [];
  for (let row = from; row < to; row++) rows.push(row);
  return rows;
}

/** For a block sorted by member. */
export function countMembers(block: Block): number {
  const members = block.cells(MEMBER);
  let count = block.length;
  for (let row = 1; row < block.length; row++) if (members[row] === members[row - 1]) count--;
  return count;
}

export function hasRepeatedMembers(block: Block): boolean {
  const members = block.cells(MEMBER);
  for (let row = 1; row < block.length; row++) if (members[row] === members[row - 1]) return true;
  return false;
}

/** What `compareNeighbours` says of a row. */
export const NEIGHBOUR = { same: 0, after: 1, before: 2 } as const;

/** Lists in `ties` the rows whose member and first column do not already put them after the row before. They are few. */
function findTies(members: Float64Array, cells: Float64Array, length: number, ties: Int32Array): number {
  let count = 0;
  for (let row = 1; row < length; row++) {
    const earlier = cells[row - 1];
    if (!(earlier < cells[row] && earlier >= 0) && members[row] === members[row - 1]) ties[count++] = row;
  }
  return count;
}

function compareColumn(cells: Float64Array, ties: Int32Array, count: number, verdicts: Int32Array): number {
  let left = 0;
  for (let index = 0; index < count; index++) {
    const row = ties[index];
    const earlier = cells[row - 1];
    if (earlier === cells[row]) ties[left++] = row;
    // Long codes are below zero, and only the code book knows their order.
    else if (!(earlier < cells[row] && earlier >= 0)) verdicts[row] = NEIGHBOUR.before;
  }
  return left;
}

/**
 * For each row of a block sorted by member, how it stands to the row before in its member and the named columns.
 * `before` means only that it may belong before it. A column at a time is much faster than a row at a time.
 */
export function compareNeighbours(block: Block, names: readonly ColumnName[]): Int32Array {
  const [verdicts, ties] = [newRows(block.length).fill(NEIGHBOUR.after), newRows(block.length)];
  const members = block.cells(MEMBER);
  const varying = names.map((name) => block.column(name)).filter((column) => typeof column !== 'number');
  let count = findTies(members, varying[0] ?? members, block.length, ties);
  for (const cells of varying) count = compareColumn(cells, ties, count, verdicts);
  for (let index = 0; index < count; index++) verdicts[ties[index]] = NEIGHBOUR.same;
  return verdicts;
}

/** True only if each member's rows are in the order of the named columns, and no two agree in all of them. */
export function isStrictlyOrdered(block: Block, names: readonly ColumnName[]): boolean {
  const neighbours = compareNeighbours(block, names);
  return neighbours.indexOf(NEIGHBOUR.same) < 0 && neighbours.indexOf(NEIGHBOUR.before) < 0;
}

/** Orders each member's rows by the named columns, in a block sorted by member. Ties keep their order. */
export function orderWithinMembers(block: Block, names: readonly ColumnName[], codeBook: CodeBook): Block {
  const order = orderOfRowsWithinMembers(block, names, codeBook);
  return order ? block.take(order) : block;
}

/** Undefined if the rows are in order already. */
export function orderOfRowsWithinMembers(
  block: Block,
  names: readonly ColumnName[],
  codeBook: CodeBook,
): Int32Array | undefined {
  const members = block.cells(MEMBER);
  const [verdicts, compare] = [compareNeighbours(block, names), rowComparer(block, names, codeBook.compare)];
  let order: Int32Array | undefined;
  for (let row = verdicts.indexOf(NEIGHBOUR.before); row > 0; row = verdicts.indexOf(NEIGHBOUR.before, row + 1)) {
    if (compare(row - 1, row) < 0) continue;
    const [from, to] = [startOfMember(members, row), endOfMember(members, row, block.length)];
    order ??= allRows(block.length);
    sortRows(order, from, to, compare);
    row = to - 1;
  }
  return order;
}

/** A member's rows are few and nearly in order, which suits an insertion sort. */
function sortRows(order: Int32Array, from: number, to: number, compare: (a: number, b: number) => number): void {
  if (to - from > MOST_ROWS_INSERTED) {
    order.set(range(from, to).sort(compare), from);
    return;
  }
  for (let row = from + 1; row < to; row++) {
    let at = row;
    for (; at > from && compare(order[at - 1], row) > 0; at--) order[at] = order[at - 1];
    order[at] = row;
  }
}
