import type { Block } from '../../../records/block.js';
import { FAULTY } from '../../../records/block.js';
import { noteUnreadColumn } from '../../../records/coverage.js';
import type { PersonColumn } from '../../../settings/config/employer-settings.js';
import { PERSON_COLUMNS } from '../../../settings/config/employer-settings.js';
import { isValue } from '../../../values/cell.js';
import { hashText } from '../../../values/hash.js';
import { hideSsns, quote } from '../../../values/identity.js';
import { simplify, titleKey } from '../../../values/words.js';
import type { Cells } from '../cells/cells.js';
import { RowMarks } from '../cells/row-marks.js';
import type { Input } from '../input.js';
import type { Suspicion } from './suspicions.js';
import { suspicionsOf } from './suspicions.js';
import { titleInYaml } from './titles.js';

/** The built-in titles of the columns that say who a row's member is, as `simplify` leaves them. */
const PERSON_TITLES: Record<PersonColumn, RegExp> = {
  name: /^(emp|employee|member|full)?(first|last)?name$|^employee$/,
  employeeId: /^(emp|empl|employee|staff|badge)(id|no|nbr|num|number)$/,
};
const LONGEST_TITLE = 60;
const MOST_REMEMBERED = 20_000;

/** A column that gives no field. */
interface OtherColumn {
  title: string;
  seed: number;
  person?: PersonColumn;
  suspicions: Suspicion[];
  /** Set once it has its finding. If that is an error, the rows that bear it out are faulty. */
  reported?: { isError: boolean };
}

/** Accounts for the columns of one table that give no field: it lists them, and warns of those that probably matter. */
export class OtherColumns {
  private readonly known = new Map<string, OtherColumn>();
  /** The simplified title of the column that gives the wages. */
  wagesKey = '';

  constructor(
    private readonly input: Input,
    /** Without one, a finding is at the first row that bears it out. */
    private readonly titleLine?: number,
  ) {}

  private personColumnOf(title: string): PersonColumn | undefined {
    const { all } = this.input.context.settings;
    const isDeclared = (column: PersonColumn): boolean =>
      all.some(({ headers }) => headers.has(column) && titleKey(headers.get(column) ?? '') === titleKey(title));
    return (
      PERSON_COLUMNS.find(isDeclared) ??
      PERSON_COLUMNS.find((column) => PERSON_TITLES[column].test(simplify(title.replace('#', 'no'))))
    );
  }

  private columnOf(title: string): OtherColumn {
    const known = this.known.get(title);
    if (known) return known;
    const person = this.personColumnOf(title);
    const isIgnored = this.input.context.settings.common.ignoredColumns.has(titleKey(title));
    const suspicions = person || isIgnored ? [] : suspicionsOf(this.input, title, this.wagesKey);
    const column = { title, seed: hashText(titleKey(title)), person, suspicions };
    if (this.known.size < MOST_REMEMBERED) this.known.set(title, column);
    if (!person)
      noteUnreadColumn(
        this.input.context.coverage,
        hideSsns(title.trim().replace(/\s+/g, ' ')).slice(0, LONGEST_TITLE),
      );
    return column;
  }

  /** `isMembers` is false for the rows of totals, notes and repeated titles. */
  read(block: Block, columns: Iterable<[title: string, cells: Cells]>, isMembers: (row: number) => boolean): void {
    const marks = new RowMarks(block);
    for (const [title, cells] of columns) {
      const column = this.columnOf(title);
      marks.addUnread(cells, column.seed);
      if (column.person) marks.addPerson(column.person, cells);
      for (const suspicion of column.suspicions) {
        if (column.reported?.isError === false) break;
        const rows = [...suspicion.rowsShowing(cells, block)].filter(isMembers);
        this.reportEarlierRow(column, suspicion, false);
        for (const row of rows) if (this.report(column, suspicion, block, row)) block.flag(FAULTY, row);
      }
    }
    marks.finish();
  }

  end(): void {
    for (const column of this.known.values())
      for (const suspicion of column.suspicions) this.reportEarlierRow(column, suspicion, true);
  }

  /** Such a row has gone on already, so an error in it holds back the whole input. */
  private reportEarlierRow(column: OtherColumn, suspicion: Suspicion, hasEnded: boolean): void {
    const earlier = suspicion.earlierRowShowing?.(hasEnded);
    if (earlier && this.report(column, suspicion, earlier, 0)) this.input.markCutShort();
  }

  private isIgnored(title: string, employer: number): boolean {
    const { settings } = this.input.context;
    const candidates = isValue(employer) ? [settings.of(employer)] : settings.all;
    return candidates.some(({ ignoredColumns }) => ignoredColumns.size > 0 && ignoredColumns.has(titleKey(title)));
  }

  /** Gives a column one finding at most. Returns whether the row has an error. */
  private report(column: OtherColumn, { field, consequence, fix }: Suspicion, block: Block, row: number): boolean {
    const { input } = this;
    const { title } = column;
    const [line, employer] = [input.lineAt(block, row), block.at('employer', row)];
    if (this.isIgnored(title, employer)) return false;
    column.reported ??= {
      isError: input.context.findings.atLine(input.source, this.titleLine ?? line, {
        rule: 'column-ignored',
        message: `The column ${quote(title.trim())} is not read, ${consequence}. See line ${line}.`,
        field,
        fix: `${fix} If the column does not matter, add to the configuration: ignoreColumns: [${titleInYaml(title)}]`,
        employer,
      }),
    };
    return column.reported.isError;
  }
}
