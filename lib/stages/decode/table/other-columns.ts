import { type Block, type Column, cellsOf, condense } from '../../../records/block.js';
import { deriveCells } from '../../../records/classes.js';
import { type Clue, clueColumn, FAULTY, keptColumn } from '../../../records/column-names.js';
import { noteUnreadColumn } from '../../../records/coverage.js';
import type { FieldName } from '../../../records/fields.js';
import { range } from '../../../records/members.js';
import { PERSON_COLUMNS, type PersonColumn } from '../../../settings/config/config-part.js';
import { BLANK, isValue, NEVER_CALCULATED, orZero, UNCALCULATED_FORMULA } from '../../../values/cell.js';
import { UsageError } from '../../../values/errors.js';
import { hashText } from '../../../values/hash.js';
import { hideSsns, quote } from '../../../values/identity.js';
import { simplify, titleKey } from '../../../values/words.js';
import { type Cells, cellAt } from '../cells/cells.js';
import { RowMarks } from '../cells/row-marks.js';
import type { Input } from '../input.js';
import { type ColumnUse, GROSS_PAY_FIELD } from './helper-fields.js';
import type { ColumnEvidence } from './scan.js';
import { type Suspicion, suspicionsOf, type TitleKeys } from './suspicions.js';
import { titleInYaml } from './title-advice.js';
import { isUsualPersonTitle, type Match } from './title-index.js';

const LONGEST_TITLE = 60;
const MOST_REMEMBERED = 20_000;

const adviceOf = (title: string, fix: string): string =>
  `${fix} If the column does not matter, add to the configuration: ignoreColumns: [${titleInYaml(title)}]`;

/** A column whose cells the record's values do not fully show. */
interface OtherColumn {
  title: string;
  seed: number;
  person?: PersonColumn;
  /** How `keepColumns` spells its title, if it names it. */
  keptAs: string[];
  suspicions: Suspicion[];
  /** Set once it has its finding. If that is an error, each row that shows the problem is faulty. */
  reported?: { isError: boolean };
}

export type OtherCells = readonly [title: string, cells: Cells];

/** A column that has had its warning needs watching only for the clues that its rows carry. */
const isSettled = ({ reported }: OtherColumn, { clue }: Suspicion): boolean => !clue && reported?.isError === false;

function formulaRowsOf({ title, suspicions }: OtherColumn, cells: Cells): number[] {
  if (title === UNCALCULATED_FORMULA) return range(0, cells.count);
  // Any column at all is watched for marks of void.
  const mayMatter = suspicions.some(({ clue }) => clue !== 'void');
  if (!mayMatter || !cells.source.text.includes(UNCALCULATED_FORMULA)) return [];
  return range(0, cells.count).filter((row) => cellAt(cells, row) === UNCALCULATED_FORMULA);
}

/** Accounts for the columns of one table that give no field: it lists them, and warns of those that probably matter. */
export class OtherColumns {
  private readonly known = new Map<string, OtherColumn>();
  private keys: TitleKeys = { wages: '', unread: [], readsGrossPay: false };
  private readonly keptFound = new Set<string>();
  private readonly uses = new Map<string, ColumnUse>();

  constructor(
    private readonly input: Input,
    /** Without one, a finding is reported at the first row that shows the problem. */
    private readonly titleLine?: number,
  ) {}

  /** Takes the titles of the rows that are about to be read. */
  noteTitles(titles: readonly string[], matches: readonly Match[], uses: ReadonlyMap<number, ColumnUse>): void {
    const wages = matches.find(([{ name }]) => name === 'wages');
    const unread = [...uses].flatMap(([column, use]) => (use === 'unread' ? simplify(titles[column]) : []));
    this.keys = {
      wages: wages ? simplify(titles[wages[1]]) : '',
      unread,
      readsGrossPay: matches.some(([field]) => field === GROSS_PAY_FIELD),
    };
    for (const [column, use] of uses) if (use !== 'unread') this.uses.set(titles[column], use);
  }

  private personColumnOf(title: string): PersonColumn | undefined {
    const { all } = this.input.context.settings;
    const isDeclared = (column: PersonColumn): boolean =>
      all.some(({ tables }) => tables.headers.get(column)?.some((listed) => titleKey(listed) === titleKey(title)));
    return PERSON_COLUMNS.find(isDeclared) ?? PERSON_COLUMNS.find((column) => isUsualPersonTitle(column, title));
  }

  private columnOf(title: string): OtherColumn {
    const known = this.known.get(title);
    if (known) return known;
    const person = this.personColumnOf(title);
    const isIgnored = this.input.context.settings.common.ignoredColumns.has(titleKey(title));
    const use = this.uses.get(title) ?? 'unread';
    const keptAs = this.input.purpose.keepColumns?.filter((kept) => titleKey(kept) === titleKey(title)) ?? [];
    for (const kept of keptAs) this.keptFound.add(kept);
    const suspicions = person || isIgnored ? [] : suspicionsOf(this.input, title, use, this.keys);
    const column = { title, seed: hashText(titleKey(title)), person, keptAs, suspicions };
    if (this.known.size < MOST_REMEMBERED) this.known.set(title, column);
    if (!person && use === 'unread' && keptAs.length === 0)
      noteUnreadColumn(
        this.input.context.coverage,
        hideSsns(title.trim().replace(/\s+/g, ' ')).slice(0, LONGEST_TITLE),
      );
    return column;
  }

  /** Gives the block its row marks and kept columns, and returns what the cells show. No row is judged yet. */
  scan(block: Block, columns: Iterable<OtherCells>): ColumnEvidence[] {
    const marks = new RowMarks(block);
    const evidence = Array.from(columns, ([title, cells]): ColumnEvidence => {
      const column = this.columnOf(title);
      marks.addUnread(cells, column.seed);
      if (column.person) marks.addPerson(column.person, cells);
      for (const kept of column.keptAs)
        block.setTexts(keptColumn(kept), (row) => cellAt(cells, row).trim() || block.textAt(keptColumn(kept), row));
      const shown = (suspicion: Suspicion): Column =>
        isSettled(column, suspicion) ? 0 : condense(suspicion.evidence(cells).subarray(0, block.length));
      return {
        title,
        shown: column.suspicions.map(shown),
        formulaRows: column.reported ? [] : formulaRowsOf(column, cells),
      };
    });
    marks.finish();
    return evidence;
  }

  /** Whether the columns can be scanned without the rows before. One that may name employers is compared with its first cell. */
  mayScanAlone(columns: readonly OtherCells[]): boolean {
    return columns.every(([title]) =>
      this.columnOf(title).suspicions.every((each) => each.clue || each.field !== 'employer'),
    );
  }

  /** `isMemberRow` is false for the rows of totals, notes and repeated titles. */
  judge(block: Block, evidence: readonly ColumnEvidence[], isMemberRow: (row: number) => boolean): void {
    for (const { title, shown, formulaRows } of evidence) {
      const column = this.columnOf(title);
      if (!column.reported) this.reportFormula(column, block, formulaRows.find(isMemberRow));
      for (const [at, suspicion] of column.suspicions.entries()) {
        if (shown[at] === 0 || shown[at] === BLANK || isSettled(column, suspicion)) continue;
        const values = cellsOf(shown[at], block.length);
        const rows = this.rowsShowing(title, values, block).filter(isMemberRow);
        if (rows.length === 0) continue;
        if (suspicion.clue) this.attachClue(title, suspicion, block, rows, values);
        else
          for (const row of rows)
            if (!suspicion.isExcused?.(block, row) && this.report(column, suspicion, block, row))
              block.flag(FAULTY, row);
      }
    }
  }

  /** A misspelt title would leave the user's stage with blanks, and no word of why. */
  requireKeptColumns(): void {
    const { purpose, source, rowCount } = this.input;
    const missing = purpose.keepColumns?.find((title) => !this.keptFound.has(title));
    if (missing !== undefined && rowCount > 0)
      throw new UsageError(
        `keepColumns names "${missing}", but ${source.name ?? 'the table'} has no such column, or reads it as a field.`,
      );
  }

  /** Without the results of its formulas, a column's title or its values cannot show that it does not matter. */
  private reportFormula(column: OtherColumn, block: Block, row: number | undefined): void {
    if (row === undefined || this.isIgnored(column.title, block.at('employer', row))) return;
    const consequence = 'and may matter, but its formulas were never calculated';
    this.report(column, { consequence, fix: NEVER_CALCULATED.fix ?? '' }, block, row);
  }

  private rowsShowing(title: string, values: Float64Array, block: Block): number[] {
    const rows: number[] = [];
    for (let row = 0; row < block.length; row++) if (orZero(values[row]) !== 0) rows.push(row);
    if (rows.length === 0) return rows;
    const ignored = deriveCells(block, ['employer'], (row) => Number(this.isIgnored(title, block.at('employer', row))));
    return rows.filter((row) => ignored[row] === 0);
  }

  /** If several columns give the same clue, the first is used. Marks of void count in any column. */
  private attachClue(
    title: string,
    { clue, fix }: Suspicion & { clue: Clue },
    block: Block,
    rows: number[],
    values: Float64Array,
  ): void {
    const { source } = this.input;
    if (!source.clues?.[clue]) source.clues = { ...source.clues, [clue]: { title, fix: adviceOf(title, fix) } };
    if (clue !== 'void' && source.clues?.[clue]?.title !== title) return;
    const cells = block.edit(clueColumn(clue));
    for (const row of rows) cells[row] = values[row];
  }

  private isIgnored(title: string, employer: number): boolean {
    const { settings } = this.input.context;
    const candidates = isValue(employer) ? [settings.of(employer)] : settings.all;
    return candidates.some(({ ignoredColumns }) => ignoredColumns.size > 0 && ignoredColumns.has(titleKey(title)));
  }

  /** Gives a column one finding at most. Returns whether the row has an error. */
  private report(
    column: OtherColumn,
    { field, consequence, fix }: { field?: FieldName; consequence: string; fix: string },
    block: Block,
    row: number,
  ): boolean {
    const { input } = this;
    const { title } = column;
    const [line, employer] = [input.lineAt(block, row), block.at('employer', row)];
    column.reported ??= {
      isError: input.context.findings.atLine(input.source, this.titleLine ?? line, {
        rule: 'column-ignored',
        message: `The column ${quote(title.trim())} is not read, ${consequence}. See line ${line}.`,
        field,
        fix: adviceOf(title, fix),
        employer,
      }),
    };
    return column.reported.isError;
  }
}
