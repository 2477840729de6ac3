import type { Block } from '../../../records/block.js';
import { MEMBER } from '../../../records/column-names.js';
import { rowComparer } from '../../../records/columns.js';
import { endOfMember, range } from '../../../records/members.js';
import { BLANK } from '../../../values/cell.js';

type Comparer = (a: number, b: number) => number;

const ascending: Comparer = (a, b) => (a < b ? -1 : 1);

/** Without a pay date, its period says which one a row is of. */
function payDateComparer(block: Block): Comparer {
  const payDates = block.cells('payDate');
  const comparePeriods = rowComparer(block, ['month', 'periodBegin', 'periodEnd'], ascending);
  return (a, b) => {
    if (payDates[a] !== payDates[b]) return ascending(payDates[a], payDates[b]);
    return payDates[a] === BLANK ? comparePeriods(a, b) : 0;
  };
}

/** One member's rows for each pay date, in the order that the pay dates first appear. */
function groupsOf(from: number, to: number, compare: Comparer): number[][] {
  const rows = range(from, to);
  const isInOrder = rows.every((row) => row === from || compare(row - 1, row) <= 0);
  if (!isInOrder) rows.sort(compare);
  const groups: number[][] = [];
  for (let first = 0, end = 1; first < rows.length; first = end++) {
    while (end < rows.length && compare(rows[first], rows[end]) === 0) end++;
    groups.push(rows.slice(first, end));
  }
  return isInOrder ? groups : groups.sort((a, b) => a[0] - b[0]);
}

/** The rows of each member and pay date among which `isWanted` finds one. The block is sorted by member. */
export function* rowsByPayDate(block: Block, isWanted: (row: number) => boolean): Generator<number[]> {
  const [members, compare] = [block.cells(MEMBER), payDateComparer(block)];
  for (let from = 0, to = 0; from < block.length; from = to) {
    to = endOfMember(members, from, block.length);
    let first = from;
    while (first < to && !isWanted(first)) first++;
    if (first === to) continue;
    for (const rows of groupsOf(from, to, compare)) if (rows.some(isWanted)) yield rows;
  }
}
