import type { Field } from '../../../records/fields.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import type { FileLayout } from '../../../settings/spec/layout.js';
import type { Input } from '../input.js';
import { TitleIndex } from './titles.js';

type Matches = [field: Field, column: number][];

/** The column that an employer's settings give a field, or -1. */
export type ColumnFinder = (settings: EmployerSettings) => number;

/** The titles of one input, whose rows may belong to employers with `headers` of their own. */
export class InputTitles {
  private readonly indexes = new Map<string, TitleIndex>();

  constructor(
    private readonly input: Input,
    private readonly layout: FileLayout,
  ) {}

  private matchFor(settings: EmployerSettings, titles: readonly string[]): Matches {
    const index =
      this.indexes.get(settings.tableSettingsKey) ??
      new TitleIndex(this.layout, settings, this.input.context.settings.common);
    this.indexes.set(settings.tableSettingsKey, index);
    return index.match(titles);
  }

  /** How each employer that may have rows in the table reads its titles. */
  private readings(titles: readonly string[]): Matches[] {
    const { settings } = this.input.context;
    const assumed = this.input.assumedSettings().map((each) => this.matchFor(each, titles));
    if (settings.tableReaders.length === 1) return assumed;
    const all = settings.tableReaders.map((each) => this.matchFor(each, titles));
    return all.some((matches) => matches.some(([{ name }]) => name === 'employer')) ? [...assumed, ...all] : assumed;
  }

  /** Each field that the table gives for any employer. If employers differ in its column, the first one's is listed. */
  match(titles: readonly string[]): Matches {
    const [found, ...others] = this.readings(titles);
    for (const matches of others) found.push(...matches.filter(([field]) => !found.some(([other]) => other === field)));
    return found;
  }

  /** The columns that give no field for any employer. */
  unread(titles: readonly string[]): number[] {
    const read = new Set(this.readings(titles).flatMap((matches) => matches.map(([, column]) => column)));
    return [...titles.keys()].filter((column) => !read.has(column));
  }

  /** The fields whose column depends on the row's employer. */
  varying(titles: readonly string[]): Map<Field, ColumnFinder> {
    const readings = this.readings(titles);
    const columnOf = (field: Field, matches: Matches): number => matches.find(([each]) => each === field)?.[1] ?? -1;
    const finderOf = (field: Field): ColumnFinder => {
      const known = new Map<EmployerSettings, number>();
      return (settings) => {
        const column = known.get(settings) ?? columnOf(field, this.matchFor(settings, titles));
        known.set(settings, column);
        return column;
      };
    };
    const differing = this.match(titles).filter(([field, column]) =>
      readings.some((matches) => columnOf(field, matches) !== column),
    );
    // The employer's own column must be read before anything can depend on it.
    return new Map(differing.filter(([{ name }]) => name !== 'employer').map(([field]) => [field, finderOf(field)]));
  }
}
