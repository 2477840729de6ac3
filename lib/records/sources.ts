import { isValue } from '../values/cell.js';
import type { Block, Column } from './block.js';
import { type Clue, HEADER, ORIGIN, PAYROLL_ORIGIN } from './column-names.js';
import type { FieldName } from './fields.js';

export type SourceForm = 'cra' | 'table' | 'ess';

/** What rejected lines need around them to be read again. */
export interface RejectsFrame {
  before?: string;
  after?: string;
  /** In place of `after`, for a CRA trailer, whose totals depend on the lines that it follows. */
  newTrailer?(): { add(line: string): void; text(): string };
}

type ByField = ReadonlyMap<FieldName, string | undefined>;

/**
 * What findings and rejects need to know of one input. It is plain data, so that it can go to a worker, and small,
 * since a run keeps one for each of maybe thousands of files.
 */
export interface Source {
  name?: string;
  form: SourceForm;
  isPayroll: boolean;
  /** Set for a file that the input is only compared with or completed from. */
  reference?: 'staff' | 'enrollment' | 'history';
  /** The fields that it gives, each with its columns if it has a fixed place. */
  fields: ByField;
  /** For a field that a table lacks, advice about a column that may be it. */
  hints: ByField;
  /** For each clue that its rows carry, the title of the column and the advice about it. */
  clues?: Partial<Record<Clue, { title: string; fix: string }>>;
  /** Reading stopped early, or a totals row shows that rows are missing. No batch made from it may be written. */
  isCutShort: boolean;
  /** The header lines of ESS batches with a fault in their header or footer. */
  faultyHeaders?: Set<number>;
  /** By header line, the lines that go before and after rejected rows. */
  frames?: Map<number, RejectsFrame>;
}

const NO_FIELDS: ByField = new Map();
const LINES_PER_SOURCE = 2 ** 32;

/** An origin is a source and a line in one number. */
export const originOf = (sourceId: number, line: number): number => sourceId * LINES_PER_SOURCE + line;
export const sourceIdOf = (origin: number): number => Math.floor(origin / LINES_PER_SOURCE);
export const lineOf = (origin: number): number => origin % LINES_PER_SOURCE;

/** Adds the source of each origin to the set. */
export function addSourceIds(ids: Set<number>, origins: Column): void {
  const cells = typeof origins === 'number' ? Float64Array.of(origins) : origins;
  for (let row = 0, first = Number.NaN; row < cells.length; row++) {
    if (cells[row] >= first && cells[row] < first + LINES_PER_SOURCE) continue;
    ids.add(sourceIdOf(cells[row]));
    first = cells[row] - lineOf(cells[row]);
  }
}

export function newSource(name: string | undefined, form: SourceForm, isPayroll = false): Source {
  return { name, form, isPayroll, isCutShort: false, fields: NO_FIELDS, hints: NO_FIELDS };
}

/** The inputs that the origins of a run's blocks refer to. */
export class Sources {
  readonly list: Source[] = [];
  /** Listed separately, because every employer asks about the payrolls and there may be thousands of other inputs. */
  private readonly payrollIds = new Set<number>();
  /** Only for the sources of other runs. */
  private readonly adopted = new Map<Source, number>();
  private readonly shared = new Map<string, ByField>();

  /** One map for all the inputs that are laid out alike. */
  share(entries: Iterable<readonly [field: FieldName, text: string | undefined]>): ByField {
    const map = new Map(entries);
    const key = JSON.stringify([...map]);
    const shared = this.shared.get(key) ?? map;
    this.shared.set(key, shared);
    return shared;
  }

  /** Returns its id. */
  add(source: Source): number {
    this.put(this.list.length, source);
    return this.list.length - 1;
  }

  /** A worker is sent its sources, with the ids that they have on the main thread. */
  put(id: number, source: Source): void {
    this.list[id] = source;
    if (source.isPayroll) this.payrollIds.add(id);
  }

  /** A worker keeps an input only while it has rows of it. */
  forget(id: number): void {
    delete this.list[id];
  }

  /** A block of another run, with its origins renumbered for this one. */
  adopt(block: Block, theirs: Sources): Block {
    const ids = theirs.list.map((source) => {
      const id = this.adopted.get(source) ?? this.add(source);
      this.adopted.set(source, id);
      return id;
    });
    const move = (origin: number): number =>
      isValue(origin) ? originOf(ids[sourceIdOf(origin)], lineOf(origin)) : origin;
    const adopted = block.without([]);
    for (const name of [ORIGIN, PAYROLL_ORIGIN, HEADER] as const) {
      const column = block.column(name);
      adopted.set(name, typeof column === 'number' ? move(column) : column.map(move));
    }
    adopted.passed = { ...block.passed };
    return adopted;
  }

  get hasPayroll(): boolean {
    return this.payrollIds.size > 0;
  }

  get payrolls(): Source[] {
    return [...this.payrollIds].map((id) => this.list[id]);
  }

  at(origin: number): Source | undefined {
    return this.list[sourceIdOf(origin)];
  }

  /** The origin of the line that gave a field of a row: its payroll row's, if only the payroll has the field. */
  originOfField(block: Block, row: number, field: FieldName | undefined): number {
    const [own, payroll] = [block.at(ORIGIN, row), block.at(PAYROLL_ORIGIN, row)];
    return field && !this.at(own)?.fields.has(field) && this.at(payroll)?.fields.has(field) ? payroll : own;
  }

  /** Advice about a column of the row's tables that may be the missing field. */
  hintFor(block: Block, row: number, field: FieldName): string | undefined {
    return this.at(block.at(ORIGIN, row))?.hints.get(field) ?? this.at(block.at(PAYROLL_ORIGIN, row))?.hints.get(field);
  }

  /** Says where `origin` is, for a message about the row at `near`. If both are in one file, it gives only the line. */
  describe(origin: number, near: number): string {
    const name = this.at(origin)?.name ?? 'the input';
    if (lineOf(origin) === 0) return name;
    return sourceIdOf(origin) === sourceIdOf(near) ? `line ${lineOf(origin)}` : `${name}:${lineOf(origin)}`;
  }
}
