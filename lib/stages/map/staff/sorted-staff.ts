import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY, MEMBER, RANK } from '../../../records/column-names.js';
import { LookupTable, NOT_FOUND } from '../../../storage/sorting/lookup-table.js';
import { Sorter } from '../../../storage/sorting/sorter.js';
import type { Scratch } from '../../../storage/temp-file.js';
import { isValue } from '../../../values/cell.js';
import { ANY_EMPLOYER, NO_EMPLOYER, type StaffColumn, type StaffKey, type StaffStore } from './staff-store.js';

/** Keeps an employer's rows together and in order, so that the disk is read in few places at a time. */
function keyOf(section: number, by: StaffKey, value: number): number {
  return (2 * section + (by === MEMBER ? 1 : 0)) * 2 ** 32 + (value >>> 0);
}

/** A staff list of any size, in flat memory. Each row is stored once for each way to find it. */
export class SortedStaff implements StaffStore {
  private readonly sorter: Sorter;
  private table: LookupTable;
  private memberPlace = -1;
  private keyPlace = -1;

  constructor(
    private readonly scratch: Scratch,
    /** Whether ANY_EMPLOYER will be searched. */
    private readonly servesAny: boolean,
  ) {
    this.sorter = new Sorter(RANK, scratch);
    this.table = new LookupTable([RANK], 0, scratch);
  }

  get cells(): Float64Array {
    return this.table.memory;
  }

  add(rows: Block): void {
    const sections = rows.cells(RANK);
    const enter = (by: StaffKey, sectionAt: (row: number) => number): void => {
      if (!rows.has(by)) return;
      const entries = rows.without([]);
      const [values, keys] = [rows.cells(by), entries.edit(RANK)];
      for (let row = 0; row < rows.length; row++) keys[row] = keyOf(sectionAt(row), by, values[row]);
      this.sorter.add(entries.filter((row) => isValue(values[row]) && !Number.isNaN(keys[row])));
    };
    for (const by of [MEMBER, EMPLOYEE_KEY] as const) enter(by, (row) => sections[row]);
    if (this.servesAny && rows.has('employer'))
      enter(EMPLOYEE_KEY, (row) => (sections[row] === NO_EMPLOYER ? Number.NaN : ANY_EMPLOYER));
  }

  /** Yields now and then, so that a caller may pause. */
  *settle(names: readonly StaffColumn[]): Generator<void> {
    [this.memberPlace, this.keyPlace] = [names.indexOf(MEMBER), names.indexOf(EMPLOYEE_KEY)];
    this.table = new LookupTable(names, this.sorter.length, this.scratch);
    for (const block of this.sorter.all()) yield this.table.append(block);
    this.sorter.clear();
  }

  /** A key has only 32 bits of a value, so the row's own value decides. */
  private placeOf(by: StaffKey): number {
    return by === MEMBER ? this.memberPlace : this.keyPlace;
  }

  find(section: number, by: StaffKey, value: number): number[][] {
    return this.table.find(keyOf(section, by, value)).filter((cells) => cells[this.placeOf(by)] === value);
  }

  findOnly(section: number, by: StaffKey, value: number): number {
    const at = this.table.findOnly(keyOf(section, by, value));
    return at !== NOT_FOUND && this.table.memory[at + this.placeOf(by)] === value ? at : NOT_FOUND;
  }
}
