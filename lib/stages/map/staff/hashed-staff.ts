import type { Block } from '../../../records/block.js';
import { EMPLOYEE_KEY, MEMBER } from '../../../records/column-names.js';
import { NOT_FOUND } from '../../../storage/sorting/lookup-table.js';
import { isValue } from '../../../values/cell.js';
import { ANY_EMPLOYER, NO_EMPLOYER, type StaffColumn, type StaffKey, type StaffStore } from './staff-store.js';

/** The fractional part of the golden ratio, in 32 bits. */
const GOLDEN_RATIO = 0x9e3779b1 | 0;

/** Where each section's slots start, with one more entry for the end. At least half of them stay free. */
function sectionStarts(sections: Int32Array): Int32Array {
  const starts = new Int32Array(sections.reduce((most, section) => Math.max(most, section), ANY_EMPLOYER) + 2);
  for (let row = 0; row < sections.length; row++) starts[sections[row] + 1] += 2;
  for (let section = 1; section < starts.length; section++) starts[section] += starts[section - 1] + 1;
  return starts;
}

/** Finds the rows of a section by the value at one place. */
class Index {
  /**
   * For each section, an open hash table of the first row with each value. An employer's rows are mostly looked up
   * together, so a table of its own stays in the processor's cache.
   */
  private readonly slots: Int32Array;
  private readonly starts: Int32Array;
  /** For each row, the next one of its section with its value. */
  private readonly next: Int32Array;

  constructor(
    private readonly cells: Float64Array,
    private readonly width: number,
    private readonly place: number,
    /** The section of each row. */
    sections: Int32Array,
  ) {
    this.starts = sectionStarts(sections);
    this.slots = new Int32Array(this.starts[this.starts.length - 1]).fill(NOT_FOUND);
    this.next = new Int32Array(sections.length);
    for (let row = sections.length - 1; row >= 0 && place >= 0; row--) {
      const value = cells[row * width + place];
      if (!isValue(value)) continue;
      const slot = this.slotOf(sections[row], value);
      this.next[row] = this.slots[slot];
      this.slots[slot] = row;
    }
  }

  /** The slot that has this value, or else the free one where it belongs. */
  private slotOf(section: number, value: number): number {
    const { slots, cells, width, place } = this;
    const from = this.starts[section];
    const to = this.starts[section + 1];
    // Multiples of the golden ratio spread consecutive employee numbers evenly.
    let slot = from + ((((Math.imul(value, GOLDEN_RATIO) >>> 0) * (to - from)) / 2 ** 32) | 0);
    while (slots[slot] !== NOT_FOUND && cells[slots[slot] * width + place] !== value)
      slot = slot + 1 < to ? slot + 1 : from;
    return slot;
  }

  find(section: number, value: number): Float64Array[] {
    const found: Float64Array[] = [];
    for (let row = this.slots[this.slotOf(section, value)]; row !== NOT_FOUND; row = this.next[row])
      found.push(this.cells.subarray(row * this.width, (row + 1) * this.width));
    return found;
  }

  findOnly(section: number, value: number): number {
    const row = this.slots[this.slotOf(section, value)];
    return row !== NOT_FOUND && this.next[row] === NOT_FOUND ? row * this.width : NOT_FOUND;
  }
}

function copyInto(cells: Float64Array, from: number, width: number, column: Float64Array, length: number): void {
  for (let row = 0; row < length; row++) cells[from + row * width] = column[row];
}

/** A staff list that fits in memory. It needs no sort, and a search is several times faster than in a sorted one. */
export class HashedStaff implements StaffStore {
  readonly cells: Float64Array;
  private readonly byMember: Index;
  private readonly byNumber: Index;
  /** Only payroll rows without an employer need it. */
  private byAnyNumber?: Index;

  constructor(
    blocks: readonly Block[],
    /** The columns to store. The first holds a row's section. */
    private readonly names: readonly StaffColumn[],
  ) {
    const width = names.length;
    this.cells = new Float64Array(blocks.reduce((sum, { length }) => sum + length * width, 0));
    let from = 0;
    for (const block of blocks) {
      for (const [place, name] of names.entries())
        copyInto(this.cells, from + place, width, block.cells(name), block.length);
      from += block.length * width;
    }
    this.byMember = this.newIndex(MEMBER, (section) => section);
    this.byNumber = this.newIndex(EMPLOYEE_KEY, (section) => section);
  }

  private newIndex(by: StaffKey, sectionFor: (own: number) => number): Index {
    const { cells, names } = this;
    const sections = new Int32Array(cells.length / names.length);
    for (let row = 0; row < sections.length; row++) sections[row] = sectionFor(cells[row * names.length]);
    return new Index(cells, names.length, names.indexOf(by), sections);
  }

  private indexOf(section: number, by: StaffKey): Index {
    if (by === MEMBER) return this.byMember;
    if (section !== ANY_EMPLOYER) return this.byNumber;
    this.byAnyNumber ??= this.newIndex(by, (own) => (own === NO_EMPLOYER ? own : ANY_EMPLOYER));
    return this.byAnyNumber;
  }

  find(section: number, by: StaffKey, value: number): Float64Array[] {
    return this.indexOf(section, by).find(section, value);
  }

  findOnly(section: number, by: StaffKey, value: number): number {
    return this.indexOf(section, by).findOnly(section, value);
  }
}
