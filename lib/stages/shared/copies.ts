// Rows that equal one another in every cell.

import { newRows } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import {
  COPY_OF,
  type ColumnName,
  HAS_COPY,
  MEMBER,
  ORIGIN,
  RAW,
  REGISTER_ROW,
  REGISTER_ROWS,
  UNREAD,
} from '../../records/column-names.js';
import { fillBlanks, hashRows } from '../../records/columns.js';
import { endOfMember, hasRepeatedMembers, range, startOfMember } from '../../records/members.js';
import { INVALID, orZero } from '../../values/cell.js';
import { Counts } from '../../values/counts.js';
import { addToList } from '../../values/lists.js';

/** Only rows that agree in these are compared in full. */
const USUALLY_DIFFERENT = ['payDate', 'month', 'reason', 'wages', UNREAD] as const;

const isBookkeeping = (name: ColumnName): boolean => name.startsWith('#') && name !== UNREAD;

/** A row of zeros adds nothing, however often it comes. */
const isEmpty = (block: Block, row: number): boolean =>
  block.at('wages', row) === 0 &&
  block.valuesAt(row, ['contribution', 'excessWages', 'rsa1', 'actualUnits']).every((cell) => orZero(cell) === 0);

/** The wages, or on a deduction's row the deduction. */
const amountOf = (block: Block, row: number): number =>
  block.at(REGISTER_ROW, row) === REGISTER_ROWS.deduction
    ? orZero(block.at('contribution', row)) + orZero(block.at('rsa1', row))
    : block.at('wages', row);

/** The rows whose hash an earlier row of their member has too. */
function rowsWithKnownHash(members: Float64Array, hashes: Int32Array): number[] {
  const mask = -1 >>> Math.clz32(2 * hashes.length);
  const slots = newRows(mask + 1).fill(-1);
  const found: number[] = [];
  for (let row = 0, first = 0; row < hashes.length; row++) {
    if (members[row] !== members[first]) first = row;
    // A slot that holds an earlier member's row counts as free, so the table never needs clearing.
    let slot = hashes[row] & mask;
    while (slots[slot] >= first && hashes[slots[slot]] !== hashes[row]) slot = (slot + 1) & mask;
    if (slots[slot] >= first) found.push(row);
    slots[slot] = row;
  }
  return found;
}

/** Sets `HAS_COPY` and `COPY_OF` in a block that is sorted by member, and holds rows as they were read. */
export function markCopies(block: Block, mayBeCopy: (row: number) => boolean = () => true): void {
  if (!hasRepeatedMembers(block)) return;
  if (block.has(UNREAD)) fillBlanks(block, UNREAD, 0);
  const names = [...block.columns.keys()].filter((name) => !isBookkeeping(name));
  const [members, hashes] = [
    block.cells(MEMBER),
    hashRows(
      block,
      USUALLY_DIFFERENT.filter((name) => typeof block.column(name) !== 'number'),
    ),
  ];
  const texts = [...block.texts].filter(([name]) => name !== RAW).map(([, column]) => column);
  let to = 0;
  for (const suspect of rowsWithKnownHash(members, hashes)) {
    if (suspect < to || !mayBeCopy(suspect)) continue;
    const from = startOfMember(members, suspect);
    to = endOfMember(members, suspect, block.length);
    const rows = range(from, to).filter((row) => !block.valuesAt(row, names).includes(INVALID) && !isEmpty(block, row));
    const paymentOf = (row: number, sign: 1 | -1): string =>
      `${block.at('payDate', row)} ${sign * amountOf(block, row)}`;
    // A check that was voided and issued again leaves two equal rows, and one that takes the first back.
    const voids = new Counts(rows.filter((row) => amountOf(block, row) < 0).map((row) => paymentOf(row, -1)));
    const alike = new Map<string, number[]>();
    for (const row of rows) {
      const key = JSON.stringify([block.valuesAt(row, names).join(), texts.map((column) => column[row])]);
      addToList(alike, key, row);
    }
    for (const equal of alike.values()) if (equal.length > 1) markEqual(block, equal, voids.of(paymentOf(equal[0], 1)));
  }
}

function markEqual(block: Block, equal: readonly number[], voids: number): void {
  const origin = block.at(ORIGIN, equal[0]);
  // A stage of the user's own may have split one row in two.
  const copies = equal.slice(1 + voids).filter((row) => block.at(ORIGIN, row) !== origin);
  for (const row of copies.length > 0 ? equal : []) block.flag(HAS_COPY, row);
  for (const row of copies) block.put(COPY_OF, row, origin);
}
