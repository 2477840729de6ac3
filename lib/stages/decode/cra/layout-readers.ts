import type { Source } from '../../../records/sources.js';
import type { CraLayout } from '../../../settings/config/cra-layout.js';
import type { EmployerSettings } from '../../../settings/config/employer-settings.js';
import { formatColumns } from '../../../settings/documents/scalars.js';
import type { Context } from '../../context.js';
import { digitsReader } from '../cells/fast-numbers.js';
import { FieldReader } from '../cells/field-reader.js';
import { craColumnsOf, RecordFinder } from './records.js';

/** What reads the columns of one layout. */
export interface LayoutReaders {
  finder: RecordFinder;
  /** For each of the finder's columns. */
  readers: FieldReader[];
  fields: Source['fields'];
}

/** Keeps the readers from one file to the next, since making them costs more than reading a small file. */
export class CraReaders {
  private latest?: { layout: CraLayout; own: EmployerSettings; made: LayoutReaders };

  constructor(private readonly context: Context) {}

  of(layout: CraLayout, employer: number): LayoutReaders {
    const own = this.context.settings.of(employer);
    if (this.latest?.layout !== layout || this.latest.own !== own)
      this.latest = { layout, own, made: this.make(layout, employer) };
    return this.latest.made;
  }

  private make(layout: CraLayout, employer: number): LayoutReaders {
    const { settings, sources } = this.context;
    const { translations } = settings.of(employer).tables;
    const columns = craColumnsOf(layout, settings, employer);
    const readers = columns.map((column) => {
      const fast = column.type === 'amount' ? digitsReader(1) : column.type === 'ssn' ? digitsReader(9, 9) : undefined;
      return new FieldReader(column, column.parse, translations.has(column.name) ? undefined : fast);
    });
    const fields = sources.share(columns.map((column) => [column.name, formatColumns(column)] as const));
    return { finder: new RecordFinder(columns), readers, fields };
  }
}
