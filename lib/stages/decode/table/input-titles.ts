import { type Field, type FieldName, STAFF_FIELDS } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import { titleKey } from '../../../values/words.js';
import type { Input } from '../input.js';
import { type ColumnUse, EMPLOYEE_KEY_FIELD, isHelper, type TableField } from './helper-fields.js';
import { type Match, TitleIndex, type Wanted } from './title-index.js';

/** The columns that an employer's settings give a field. */
export type ColumnFinder = (settings: EmployerSettings) => readonly number[];

/** A field that a table gives. `findColumns` is set if its columns depend on the row's employer. */
export interface GivenField {
  field: TableField;
  columns: readonly number[];
  findColumns?: ColumnFinder;
}

/** The other fields may depend on the employer. */
export const employerFirst = (a: GivenField, b: GivenField): number =>
  Number(b.field.name === 'employer') - Number(a.field.name === 'employer');

const MOST_TITLES_REMEMBERED = 20_000;

const columnsIn = (matches: readonly Match[], { name }: Field): number[] =>
  matches.filter(([field]) => field.name === name).map(([, column]) => column);

function wantedOf(input: Input): Wanted {
  const { role, kind = 'contribution' } = input.purpose;
  const { spec } = input.context;
  const { inputs } = spec.layouts[kind];
  if (role === 'staff') {
    const names: FieldName[] = ['employer', 'ssn', 'pid', ...STAFF_FIELDS];
    return { fields: inputs.filter(({ name }) => names.includes(name)), usesEmployeeNumbers: true };
  }
  const regular = kind === 'contribution' ? spec.code('reason', 'regular') : undefined;
  return { fields: inputs, regular, usesEmployeeNumbers: input.usesStaffList };
}

/** The titles of one input, whose rows may belong to employers with `headers` of their own. */
export class InputTitles {
  private readonly indexes = new Map<string, TitleIndex>();
  private readonly wanted: Wanted;
  private readonly seen = new Set<string>();

  constructor(private readonly input: Input) {
    this.wanted = wantedOf(input);
  }

  private indexFor({ tables }: EmployerSettings): TitleIndex {
    const index =
      this.indexes.get(tables.key) ?? new TitleIndex(this.wanted, [tables, this.input.context.settings.common.tables]);
    this.indexes.set(tables.key, index);
    return index;
  }

  /** How each employer that may have rows in the table reads its titles. */
  private readings(titles: readonly string[]): Match[][] {
    const { settings } = this.input.context;
    const assumed = this.input.assumedSettings().map((each) => this.indexFor(each).match(titles));
    if (settings.tableReaders.length === 1) return assumed;
    const all = settings.tableReaders.map((each) => this.indexFor(each).match(titles));
    return all.some((matches) => matches.some(([{ name }]) => name === 'employer')) ? [...assumed, ...all] : assumed;
  }

  /** Each field that the table gives for any employer. If employers differ in its columns, the first one's are listed. */
  match(titles: readonly string[]): Match[] {
    const [found, ...others] = this.readings(titles);
    for (const matches of others) found.push(...matches.filter(([field]) => columnsIn(found, field).length === 0));
    return found;
  }

  /** The same by field, in the order in which to read them. */
  fields(titles: readonly string[]): GivenField[] {
    for (const title of titles) if (this.seen.size < MOST_TITLES_REMEMBERED) this.seen.add(titleKey(title));
    const [matches, readings] = [this.match(titles), this.readings(titles)];
    const given = [...new Map(matches.map(([field]) => [field.name, field])).values()].map((field): GivenField => {
      const columns = columnsIn(matches, field);
      const varies = field.name !== 'employer' && readings.some((each) => `${columnsIn(each, field)}` !== `${columns}`);
      return { field, columns, findColumns: varies ? this.finderOf(field, titles) : undefined };
    });
    return given.sort(employerFirst);
  }

  private finderOf(field: Field, titles: readonly string[]): ColumnFinder {
    const known = new Map<EmployerSettings, number[]>();
    return (settings) => {
      const columns = known.get(settings) ?? columnsIn(this.indexFor(settings).match(titles), field);
      known.set(settings, columns);
      return columns;
    };
  }

  /**
   * The columns whose cells the record's values do not fully show, each with its use. They are all needed to tell two
   * rows apart: two rows with different pay codes, or another split of one sum, are no copies.
   */
  otherColumns(titles: readonly string[]): Map<number, ColumnUse> {
    const matches = this.readings(titles).flat();
    const useOf = (column: number): ColumnUse | undefined => {
      const fields = matches
        .filter(([field, at]) => at === column && field !== EMPLOYEE_KEY_FIELD)
        .map(([field]) => field);
      if (fields.length === 0) return 'unread';
      if (fields.every(({ skipColumn }) => skipColumn !== undefined)) return 'skipRows';
      return fields.some((field) => isHelper(field) || this.isInList(field)) ? 'read' : undefined;
    };
    const uses = titles.map((_, column) => [column, useOf(column)] as const);
    return new Map(uses.filter((entry): entry is [number, ColumnUse] => entry[1] !== undefined));
  }

  private isInList({ name }: Field): boolean {
    return this.input.context.settings.tableReaders.some(({ tables }) => (tables.headers.get(name)?.length ?? 0) > 1);
  }

  /** The listed titles that no row had, although others of their list were there. */
  missingTitles(): string[] {
    const isSeen = (title: string): boolean => this.seen.has(titleKey(title));
    const lists = this.input.assumedSettings().flatMap((settings) => this.indexFor(settings).amountLists);
    return lists.filter((titles) => titles.some(isSeen)).flatMap((titles) => titles.filter((title) => !isSeen(title)));
  }
}
