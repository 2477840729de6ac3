import { Block } from '../../../records/block.js';
import { derive } from '../../../records/classes.js';
import { RANK } from '../../../records/column-names.js';
import { STAFF_FIELDS } from '../../../records/fields.js';
import { addMemberKeys } from '../../../records/members.js';
import type { Scratch } from '../../../storage/temp-file.js';
import { BLANK } from '../../../values/cell.js';
import { HashedStaff } from './hashed-staff.js';
import { SortedStaff } from './sorted-staff.js';
import {
  ANY_EMPLOYER,
  NO_EMPLOYER,
  STAFF_COLUMNS,
  type StaffColumn,
  type StaffKey,
  type StaffStore,
} from './staff-store.js';

export const NO_SECTION = -1;

/** A list stays in memory while its rows take at most this many times the memory of a sort. A whole state's does. */
const MEMORY_FACTOR = 2.5;

/** One row of the staff list. */
export class StaffRow {
  constructor(
    private readonly cells: ArrayLike<number>,
    private readonly places: ReadonlyMap<StaffColumn, number>,
  ) {}

  at(name: StaffColumn): number {
    const place = this.places.get(name);
    return place === undefined ? BLANK : this.cells[place];
  }
}

/** The same rows in arrays that lie in no arena, so that they may be kept. */
function lastingCopyOf({ kind, length, columns }: Block): Block {
  const copy = new Block(kind, length);
  for (const [name, column] of columns) copy.set(name, typeof column === 'number' ? column : column.slice());
  return copy;
}

/** The staff lists of a run, in flat memory. Add every row, then settle, then look people up. */
export class StaffList {
  store: StaffStore = new HashedStaff([], [RANK]);
  private length = 0;
  /** The rows so far, until they prove too many and go to `sorted`. */
  private readonly held: Block[] = [];
  private sorted?: SortedStaff;
  private readonly filled = new Set<StaffColumn>([RANK]);
  private readonly sections = new Map<number, number>();
  private places = new Map<StaffColumn, number>();

  constructor(
    private readonly scratch: Scratch,
    /** The employers that have a list of their own. BLANK stands for a list that serves all the others. */
    private readonly owners: ReadonlySet<number>,
    /** Whether rows without an employer will be looked up, as those of a payroll may be. */
    private readonly servesPayroll: boolean,
  ) {}

  /** Whether it matters whose row is looked up. */
  get isByEmployer(): boolean {
    return this.filled.has('employer') || !this.owners.has(BLANK);
  }

  /** Those of `STAFF_FIELDS` that some row has. */
  get fields(): (typeof STAFF_FIELDS)[number][] {
    return STAFF_FIELDS.filter((name) => this.filled.has(name));
  }

  serves(employer: number): boolean {
    return this.owners.has(BLANK) || this.owners.has(employer);
  }

  private sectionFor(employer: number): number {
    const section =
      this.sections.get(employer) ?? (employer === BLANK ? NO_EMPLOYER : ANY_EMPLOYER + 1 + this.sections.size);
    this.sections.set(employer, section);
    return section;
  }

  add(block: Block): void {
    const rows = addMemberKeys(block).only(STAFF_COLUMNS);
    for (const name of STAFF_COLUMNS) if (rows.has(name)) this.filled.add(name);
    rows.set(
      RANK,
      derive(rows, ['employer'], (row) => this.sectionFor(rows.at('employer', row))),
    );
    this.length += rows.length;
    if (this.length * this.filled.size * 8 <= this.scratch.sortMemory * MEMORY_FACTOR) {
      this.held.push(lastingCopyOf(rows));
      return;
    }
    this.sorted ??= new SortedStaff(this.scratch, this.servesPayroll);
    for (const each of [...this.held.splice(0), rows]) this.sorted.add(each);
  }

  /** Yields now and then, so that a caller may pause. */
  *settle(): Generator<void> {
    const names = STAFF_COLUMNS.filter((name) => this.filled.has(name));
    this.places = new Map(names.map((name, place) => [name, place]));
    if (this.sorted) yield* this.sorted.settle(names);
    this.store = this.sorted ?? new HashedStaff(this.held.splice(0), names);
  }

  /** The sections with rows that may be of this employer. */
  private sectionsOf(employer: number): number[] {
    const any = this.servesPayroll && this.filled.has('employer') ? ANY_EMPLOYER : undefined;
    const own = employer === BLANK ? any : this.sections.get(employer);
    const common = employer === BLANK || !this.owners.has(employer) ? this.sections.get(BLANK) : undefined;
    return [own, common].filter((section) => section !== undefined);
  }

  /** The rows that may be of this employer. A BLANK employer asks for the employee numbers of all. */
  find(by: StaffKey, value: number, employer: number): StaffRow[] {
    const found: StaffRow[] = [];
    for (const section of this.sectionsOf(employer))
      for (const cells of this.store.find(section, by, value)) found.push(new StaffRow(cells, this.places));
    return found;
  }

  /** The section that has all the rows of this employer, or NO_SECTION if they are not known to be in one. */
  onlySectionOf(employer: number): number {
    if (!this.serves(employer) || (employer === BLANK && this.isByEmployer)) return NO_SECTION;
    const sections = this.sectionsOf(employer);
    return sections.length === 1 ? sections[0] : NO_SECTION;
  }

  /** How far from the start of a stored row its value lies, or -1 if no row has one. */
  placeOf(name: StaffColumn): number {
    return this.places.get(name) ?? -1;
  }
}
