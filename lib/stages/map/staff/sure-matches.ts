// Nearly every row matches exactly one row of the staff list, which agrees with it. Those are joined here, with nothing
// allocated for a row. `StaffJoin` takes the others, and defines the result for all.

import { newRows } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY, fallbackColumn, MEMBER, ORIGIN, SSN_MASK, STAFF_ORIGIN } from '../../../records/column-names.js';
import { NOT_FOUND } from '../../../storage/sorting/lookup-table.js';
import { BLANK, isValue } from '../../../values/cell.js';
import { SHORT_SSN } from '../../../values/identity.js';
import { fitsSsnMask } from '../../../values/ssn-mask.js';
import { NO_SECTION, type StaffList } from './staff-list.js';
import type { StaffStore } from './staff-store.js';

export class SureMatches {
  private readonly store: StaffStore;
  private readonly employers: Float64Array;
  private readonly ssns: Float64Array;
  private readonly pids: Float64Array;
  private readonly keys: Float64Array;
  private readonly masks: Float64Array;
  /** The columns that a match fills, and where a stored row has the value for each. */
  private readonly targets: { cells: Float64Array; place: number }[];
  private readonly ssnPlace: number;
  private readonly keyPlace: number;

  /** The block's SSNs, staff origins and fallbacks must be arrays of its own, since `join` changes them. */
  constructor(
    private readonly list: StaffList,
    private readonly block: Block,
  ) {
    this.store = list.store;
    this.employers = block.cells('employer');
    this.ssns = block.cells('ssn');
    this.pids = block.cells('pid');
    this.keys = block.cells(EMPLOYEE_KEY);
    this.masks = block.cells(SSN_MASK);
    this.targets = [{ cells: block.cells(STAFF_ORIGIN), place: list.placeOf(ORIGIN) }];
    for (const name of list.fields)
      this.targets.push({ cells: block.cells(fallbackColumn(name)), place: list.placeOf(name) });
    this.ssnPlace = list.placeOf('ssn');
    this.keyPlace = list.placeOf(EMPLOYEE_KEY);
  }

  /** `onlyEmployer` stands for an employer that a row does not name. Returns the rows that are left. */
  join(onlyEmployer: number): Int32Array {
    const { employers } = this;
    const left = newRows(this.block.length);
    let count = 0;
    let section = NO_SECTION;
    for (let row = 0; row < left.length; row++) {
      if (row === 0 || employers[row] !== employers[row - 1])
        section = this.list.onlySectionOf(isValue(employers[row]) ? employers[row] : onlyEmployer);
      const isJoined =
        section !== NO_SECTION && (this.ssns[row] > 0 ? this.joinBySsn(section, row) : this.joinByNumber(section, row));
      if (!isJoined) left[count++] = row;
    }
    return left.subarray(0, count);
  }

  private joinBySsn(section: number, row: number): boolean {
    const { store, keyPlace } = this;
    const key = this.keys[row];
    const at = this.ssns[row] < SHORT_SSN ? store.findOnly(section, MEMBER, this.ssns[row]) : NOT_FOUND;
    if (at === NOT_FOUND || (key !== BLANK && (keyPlace < 0 || store.cells[at + keyPlace] !== key))) return false;
    this.fill(row, at);
    return true;
  }

  private joinByNumber(section: number, row: number): boolean {
    const { store, ssnPlace } = this;
    if (!isValue(this.keys[row]) || this.pids[row] > 0 || ssnPlace < 0) return false;
    const at = store.findOnly(section, EMPLOYEE_KEY, this.keys[row]);
    if (at === NOT_FOUND) return false;
    const ssn = store.cells[at + ssnPlace];
    const mask = this.masks[row];
    if (!isValue(ssn) || (isValue(mask) && !fitsSsnMask(ssn % SHORT_SSN, mask))) return false;
    this.ssns[row] = ssn;
    this.fill(row, at);
    return true;
  }

  private fill(row: number, at: number): void {
    const { targets } = this;
    const listed = this.store.cells;
    for (let index = 0; index < targets.length; index++) targets[index].cells[row] = listed[at + targets[index].place];
  }
}
