import { type Block, EMPLOYEE_KEY, MEMBER, ORIGIN, RANK } from '../../../records/block.js';
import { deriveCells } from '../../../records/classes.js';
import { STAFF_FIELDS } from '../../../records/fields.js';
import { addMemberKeys } from '../../../records/members.js';
import { LookupTable, NOT_FOUND } from '../../../storage/sorting/lookup-table.js';
import { Sorter } from '../../../storage/sorting/sorter.js';
import type { Scratch } from '../../../storage/temp-file.js';
import { BLANK, isValue } from '../../../values/cell.js';

const COLUMNS = [RANK, MEMBER, EMPLOYEE_KEY, ORIGIN, 'employer', 'ssn', 'pid', ...STAFF_FIELDS] as const;

type StaffColumn = (typeof COLUMNS)[number];

/** What a row is found by. Each row of the list is stored once under each. */
export type StaffKey = typeof MEMBER | typeof EMPLOYEE_KEY;

/** The table has a section for each employer. The first is for rows that name none, and the second stands for any. */
const [NO_EMPLOYER, ANY_EMPLOYER] = [0, 1];

export const NO_SECTION = -1;

/** Keeps an employer's rows together and in order, so that a large list is read from disk in few places at a time. */
function keyOf(section: number, by: StaffKey, value: number): number {
  return (2 * section + (by === MEMBER ? 1 : 0)) * 2 ** 32 + (value >>> 0);
}

/** One row of the staff list. */
export class StaffRow {
  constructor(
    private readonly cells: readonly number[],
    private readonly places: ReadonlyMap<StaffColumn, number>,
  ) {}

  at(name: StaffColumn): number {
    const place = this.places.get(name);
    return place === undefined ? BLANK : this.cells[place];
  }
}

/** The staff lists of a run, in flat memory. Add every row, then settle, then look people up. */
export class StaffList {
  private readonly sorter: Sorter;
  private readonly filled = new Set<StaffColumn>([RANK]);
  private readonly employerNumbers = new Map<number, number>();
  private places = new Map<StaffColumn, number>();
  private memberPlace = -1;
  private keyPlace = -1;
  private table: LookupTable;

  constructor(
    private readonly scratch: Scratch,
    /** The employers that have a list of their own. BLANK stands for a list that serves all the others. */
    private readonly owners: ReadonlySet<number>,
    /** Whether rows without an employer will be looked up, as those of a payroll may be. */
    private readonly servesPayroll: boolean,
  ) {
    this.sorter = new Sorter(RANK, scratch);
    this.table = new LookupTable([RANK], 0, scratch);
  }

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

  add(block: Block): void {
    const { employerNumbers } = this;
    const rows = addMemberKeys(block).only(COLUMNS);
    for (const name of COLUMNS) if (rows.has(name)) this.filled.add(name);
    const employers = deriveCells(rows, ['employer'], (row) => {
      const employer = rows.at('employer', row);
      if (!employerNumbers.has(employer))
        employerNumbers.set(employer, employer === BLANK ? NO_EMPLOYER : ANY_EMPLOYER + 1 + employerNumbers.size);
      return employerNumbers.get(employer) ?? NO_EMPLOYER;
    });
    const enter = (by: StaffKey, employerAt: (row: number) => number): void => {
      if (!rows.has(by)) return;
      const entries = rows.without([]);
      const [values, keys] = [rows.cells(by), entries.edit(RANK)];
      for (let row = 0; row < rows.length; row++) keys[row] = keyOf(employerAt(row), by, values[row]);
      this.sorter.add(entries.filter((row) => isValue(values[row]) && !Number.isNaN(keys[row])));
    };
    for (const by of [MEMBER, EMPLOYEE_KEY] as const) enter(by, (row) => employers[row]);
    if (this.servesPayroll && rows.has('employer'))
      enter(EMPLOYEE_KEY, (row) => (employers[row] === NO_EMPLOYER ? Number.NaN : ANY_EMPLOYER));
  }

  /** Yields now and then, so that a caller may pause. */
  *settle(): Generator<void> {
    const names = COLUMNS.filter((name) => this.filled.has(name));
    this.places = new Map(names.map((name, place) => [name, place]));
    [this.memberPlace, this.keyPlace] = [this.placeOf(MEMBER), this.placeOf(EMPLOYEE_KEY)];
    this.table = new LookupTable(names, this.sorter.length, this.scratch);
    for (const block of this.sorter.all()) yield this.table.append(block);
    this.sorter.clear();
  }

  /** The sections with rows that may be of this employer. */
  private sectionsOf(employer: number): number[] {
    const any = this.filled.has('employer') ? ANY_EMPLOYER : undefined;
    const own = employer === BLANK ? any : this.employerNumbers.get(employer);
    const common = employer === BLANK || !this.owners.has(employer) ? this.employerNumbers.get(BLANK) : undefined;
    return [own, common].filter((section) => section !== undefined);
  }

  /** The rows that may be of this employer. A BLANK employer asks for the employee numbers of all. */
  find(by: StaffKey, value: number, employer: number): StaffRow[] {
    const found: StaffRow[] = [];
    for (const section of this.sectionsOf(employer)) {
      for (const cells of this.table.find(keyOf(section, by, value))) {
        const row = new StaffRow(cells, this.places);
        if (row.at(by) === value) found.push(row);
      }
    }
    return found;
  }

  /** The section that has all the rows of this employer, or NO_SECTION if they are not known to be in one. */
  onlySectionOf(employer: number): number {
    if (!this.serves(employer) || (employer === BLANK && this.isByEmployer)) return NO_SECTION;
    const sections = this.sectionsOf(employer);
    return sections.length === 1 ? sections[0] : NO_SECTION;
  }

  /** Where the section's row with this value starts in `cells`, until the next search. NOT_FOUND also if there may be several. */
  findOnly(section: number, by: StaffKey, value: number): number {
    const at = this.table.findOnly(keyOf(section, by, value));
    const place = by === MEMBER ? this.memberPlace : this.keyPlace;
    return at !== NOT_FOUND && this.table.memory[at + place] === value ? at : NOT_FOUND;
  }

  get cells(): Float64Array {
    return this.table.memory;
  }

  /** How far from the start of a row its value lies in `cells`, or -1 if no row has one. */
  placeOf(name: StaffColumn): number {
    return this.places.get(name) ?? -1;
  }
}
