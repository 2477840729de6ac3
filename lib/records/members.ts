import { isValue } from '../values/cell.js';
import type { CodeBook } from '../values/codes.js';
import { showEmployeeId } from '../values/employee-id.js';
import { maskPid, maskSsn, SHORT_SSN } from '../values/identity.js';
import { type Block, type ColumnName, EMPLOYEE_ID, MEMBER, ORIGIN } from './block.js';
import { allWithin, rowComparer } from './columns.js';

/** The key of a member with only a PID is this plus the PID. */
const FIRST_PID = 1e9;
/** Each row without an SSN or PID gets its own key from here up, so that no two such rows are combined. */
export const FIRST_UNKNOWN = 2 ** 52;

/** Adds the key that sorts people: by SSN, then those with only a PID. */
export function addMemberKeys(block: Block): Block {
  if (allWithin(block, 'ssn', 1, SHORT_SSN - 1)) {
    block.set(MEMBER, block.column('ssn'));
    return block;
  }
  const [ssns, pids, origins] = [block.cells('ssn'), block.cells('pid'), block.cells(ORIGIN)];
  const members = new Float64Array(block.length);
  for (let row = 0; row < block.length; row++) {
    // Some software fills an absent SSN with zeros, which must not make those people one.
    if (isValue(ssns[row]) && ssns[row] !== 0) members[row] = ssns[row] % SHORT_SSN;
    else if (ssns[row] <= 0 && isValue(pids[row]) && pids[row] > 0) members[row] = FIRST_PID + pids[row];
    else members[row] = FIRST_UNKNOWN + origins[row];
  }
  block.set(MEMBER, members);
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
  return countMembers(block) < block.length;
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
  const compare = rowComparer(block, names, codeBook.compare);
  let order: Int32Array | undefined;
  for (let from = 0, row = 1; row < block.length; row++) {
    if (members[row] !== members[from]) from = row;
    else if (compare(row - 1, row) > 0) {
      const to = endOfMember(members, from, block.length);
      order ??= Int32Array.from(range(0, block.length));
      order.set(range(from, to).sort(compare), from);
      row = to - 1;
    }
  }
  return order;
}
