// Nearly every row meets exactly one row of the staff list, which agrees with it. Those are joined here, with nothing
// allocated for a row. `StaffJoin` takes the others, and defines the result for all.

import { newRows } from '../../../records/arena.js';
import {
  type Block,
  EMPLOYEE_KEY,
  fallbackColumn,
  MEMBER,
  ORIGIN,
  SSN_MASK,
  STAFF_ORIGIN,
} from '../../../records/block.js';
import { NOT_FOUND } from '../../../storage/sorting/lookup-table.js';
import { BLANK, isValue } from '../../../values/cell.js';
import { SHORT_SSN } from '../../../values/identity.js';
import { fitsSsnMask } from '../../../values/ssn-mask.js';
import { NO_SECTION, type StaffList } from './staff-list.js';

/**
 * Fills in the SSN, the staff origin and the fallbacks, whose arrays must be the block's own. `onlyEmployer` stands for
 * an employer that a row does not name. Returns the rows that are left.
 */
export function joinSureMatches(list: StaffList, block: Block, onlyEmployer: number): Int32Array {
  const [named, ssns, pids] = [block.cells('employer'), block.cells('ssn'), block.cells('pid')];
  const [keys, masks] = [block.cells(EMPLOYEE_KEY), block.cells(SSN_MASK)];
  const { fields, store } = list;
  const listed = store.cells;
  const targets = [block.cells(STAFF_ORIGIN), ...fields.map((name) => block.cells(fallbackColumn(name)))];
  const places = [list.placeOf(ORIGIN), ...fields.map((name) => list.placeOf(name))];
  const [ssnPlace, keyPlace] = [list.placeOf('ssn'), list.placeOf(EMPLOYEE_KEY)];
  const left = newRows(block.length);
  let count = 0;
  let section = NO_SECTION;
  for (let row = 0; row < block.length; row++) {
    if (row === 0 || named[row] !== named[row - 1])
      section = list.onlySectionOf(isValue(named[row]) ? named[row] : onlyEmployer);
    const ssn = ssns[row];
    const key = keys[row];
    let at = NOT_FOUND;
    if (section !== NO_SECTION && ssn > 0 && ssn < SHORT_SSN) {
      at = store.findOnly(section, MEMBER, ssn);
      if (at !== NOT_FOUND && key !== BLANK && (keyPlace < 0 || listed[at + keyPlace] !== key)) at = NOT_FOUND;
    } else if (section !== NO_SECTION && ssn <= 0 && isValue(key) && pids[row] <= 0 && ssnPlace >= 0) {
      at = store.findOnly(section, EMPLOYEE_KEY, key);
      const found = at === NOT_FOUND ? BLANK : listed[at + ssnPlace];
      if (isValue(found) && (!isValue(masks[row]) || fitsSsnMask(found % SHORT_SSN, masks[row]))) ssns[row] = found;
      else at = NOT_FOUND;
    }
    if (at === NOT_FOUND) left[count++] = row;
    else for (let index = 0; index < targets.length; index++) targets[index][row] = listed[at + places[index]];
  }
  return left.subarray(0, count);
}
