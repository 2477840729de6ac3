// What is kept of the cells that give no field: enough to tell two rows apart, and to say whose a row is.

import { newCells } from '../../../records/arena.js';
import { type Block, condense } from '../../../records/block.js';
import { EMPLOYEE_ID, NAME, UNREAD } from '../../../records/column-names.js';
import { fillBlanks } from '../../../records/columns.js';
import type { PersonColumn } from '../../../settings/config/config-part.js';
import { packEmployeeId } from '../../../values/employee-id.js';
import { hashName, hashNameText, mix } from '../../../values/hash.js';
import { type Cells, cellAt } from './cells.js';

const SPACE = 32;

/** Adds a hash of each cell to `sums`. A blank cell adds nothing, so a missing one is the same. */
function addHashes(cells: Cells, seed: number, sums: Float64Array): void {
  const { count, from, to, fromShift, toShift } = cells;
  const { view } = cells.source;
  // Cells of a fixed width have the same padding in every row.
  const mayBePadded = from !== to;
  for (let row = 0; row < count; row++) {
    let at = from[row] + fromShift;
    let end = to[row] + toShift;
    if (mayBePadded) while (end > at && view.getUint8(end - 1) === SPACE) end--;
    if (end <= at) continue;
    let hash = seed;
    for (; at + 4 < end; at += 4) hash = mix(hash, view.getInt32(at, true));
    sums[row] += mix(hash, view.getInt32(at, true) << (32 - 8 * (end - at)));
  }
}

function addNameHashes(cells: Cells, sums: Float64Array): void {
  const { source, count, from, to, fromShift, toShift } = cells;
  for (let row = 0; row < count; row++) {
    const start = from[row] + fromShift;
    const end = to[row] + toShift;
    const hasAccents = !source.isAscii && source.bytes.subarray(start, end).includes(0xff);
    sums[row] = (sums[row] + (hasAccents ? hashNameText(cellAt(cells, row)) : hashName(source.bytes, start, end))) | 0;
  }
}

function employeeIdsOf({ source, count, from, to, fromShift, toShift }: Cells): Float64Array {
  const ids = newCells(count);
  for (let row = 0; row < count; row++)
    ids[row] = packEmployeeId(source.bytes, from[row] + fromShift, to[row] + toShift);
  return ids;
}

/** Gives one block its `UNREAD`, `NAME` and `EMPLOYEE_ID` columns. */
export class RowMarks {
  private unread?: Float64Array;
  private names?: Float64Array;

  constructor(private readonly block: Block) {}

  /** `seed` stands for the column, so that the order of the columns does not matter. */
  addUnread(cells: Cells, seed: number): void {
    this.unread ??= newCells(this.block.length).fill(0);
    addHashes(cells, seed, this.unread);
  }

  /** A name may come in several parts. */
  addPerson(column: PersonColumn, cells: Cells): void {
    if (column === 'employeeId') {
      fillBlanks(this.block, EMPLOYEE_ID, employeeIdsOf(cells));
      return;
    }
    this.names ??= newCells(this.block.length).fill(0);
    addNameHashes(cells, this.names);
  }

  finish(): void {
    if (this.unread) this.block.set(UNREAD, condense(this.unread));
    if (this.names) this.block.set(NAME, condense(this.names));
  }
}
