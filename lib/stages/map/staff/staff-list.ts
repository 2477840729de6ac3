import { type Block, EMPLOYEE_KEY, MEMBER, ORIGIN, RANK } from '../../../records/block.js';
import { deriveCells } from '../../../records/classes.js';
import { STAFF_FIELDS } from '../../../records/fields.js';
import { addMemberKeys } from '../../../records/members.js';
import { LookupTable } from '../../../storage/sorting/lookup-table.js';
import { Sorter } from '../../../storage/sorting/sorter.js';
import type { Scratch } from '../../../storage/temp-file.js';
import { BLANK, isValue } from '../../../values/cell.js';
import { mix } from '../../../values/hash.js';

const COLUMNS = [RANK, MEMBER, EMPLOYEE_KEY, ORIGIN, 'employer', 'ssn', 'pid', ...STAFF_FIELDS] as const;

type StaffColumn = (typeof COLUMNS)[number];

/** What a row is found by. Each row of the list is stored once under each. */
export type StaffKey = typeof MEMBER | typeof EMPLOYEE_KEY;

/** A key is a hash of the member or the employee number, followed by a number for the employer. */
const EMPLOYERS_PER_HASH = 2 ** 20;

function firstKeyOf(by: StaffKey, value: number): number {
  const hash = mix(mix(by === MEMBER ? 1 : 2, value | 0), (value / 2 ** 32) | 0);
  return (hash >>> 0) * EMPLOYERS_PER_HASH;
}

/** One row of the staff list. */
export class StaffRow {
  constructor(
    private readonly cells: Float64Array,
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
  /** Rows that name no employer have the number 0. */
  private readonly employerNumbers = new Map<number, number>([[BLANK, 0]]);
  private places = new Map<StaffColumn, number>();
  private table?: LookupTable;

  constructor(
    private readonly scratch: Scratch,
    /** The employers that have a list of their own. BLANK stands for a list that serves all the others. */
    private readonly owners: ReadonlySet<number>,
  ) {
    this.sorter = new Sorter(RANK, scratch);
  }

  /** Whether it matters whose row is looked up. */
  get isByEmployer(): boolean {
    return this.employerNumbers.size > 1 || !this.owners.has(BLANK);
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
      if (!employerNumbers.has(employer)) employerNumbers.set(employer, employerNumbers.size);
      return employerNumbers.get(employer) ?? 0;
    });
    for (const by of [MEMBER, EMPLOYEE_KEY] as const) {
      const entries = rows.without([]);
      const [values, keys] = [rows.cells(by), entries.edit(RANK)];
      for (let row = 0; row < rows.length; row++) keys[row] = firstKeyOf(by, values[row]) + employers[row];
      this.sorter.add(entries.filter((row) => isValue(values[row])));
    }
  }

  /** Yields now and then, so that a caller may pause. */
  *settle(): Generator<void> {
    const names = COLUMNS.filter((name) => this.filled.has(name));
    this.places = new Map(names.map((name, place) => [name, place]));
    this.table = new LookupTable(names, this.sorter.length, this.scratch);
    for (const block of this.sorter.all()) yield this.table.append(block);
    this.sorter.clear();
  }

  private collect(found: StaffRow[], by: StaffKey, value: number, least: number, most: number): void {
    const table = this.table as LookupTable;
    const first = firstKeyOf(by, value);
    const cells = table.find(first + least, first + most);
    for (let at = 0; at < cells.length; at += table.width) {
      const row = new StaffRow(cells.slice(at, at + table.width), this.places);
      if (row.at(by) === value) found.push(row);
    }
  }

  /** The rows that may be of this employer. A BLANK employer asks for those of all. */
  find(by: StaffKey, value: number, employer: number): StaffRow[] {
    const found: StaffRow[] = [];
    const number = this.employerNumbers.get(employer);
    if (employer === BLANK) this.collect(found, by, value, 0, EMPLOYERS_PER_HASH - 1);
    else if (number !== undefined) this.collect(found, by, value, number, number);
    if (employer !== BLANK && !this.owners.has(employer)) this.collect(found, by, value, 0, 0);
    return found;
  }
}
