import type { Spec } from '../settings/spec/spec.js';

export type SourceForm = 'cra' | 'table' | 'ess';

type ByField = ReadonlyMap<string, string | undefined>;

/**
 * What findings and rejects need to know of one input. It is plain data, so that it can go to a worker, and small,
 * since a run keeps one for each of maybe thousands of files.
 */
export interface Source {
  name?: string;
  form: SourceForm;
  isPayroll: boolean;
  /** The fields that it gives, each with its columns if it has a fixed place. */
  fields: ByField;
  /** For a field that a table lacks, advice about a column that may be it. */
  hints: ByField;
  /** Reading stopped early, or its totals show that rows are missing, so no batch made from it is clean. */
  isCutShort: boolean;
  /** The header lines of ESS batches with a fault in their header or footer. */
  spoiled?: Set<number>;
  /** By header line, the lines that go before and after rejected rows. */
  frames?: Map<number, { before?: string; after?: string }>;
}

const NO_FIELDS: ByField = new Map();
const LINES_PER_SOURCE = 2 ** 32;

/** An origin is a source and a line in one number. */
export const originOf = (sourceId: number, line: number): number => sourceId * LINES_PER_SOURCE + line;
export const sourceIdOf = (origin: number): number => Math.floor(origin / LINES_PER_SOURCE);
export const lineOf = (origin: number): number => origin % LINES_PER_SOURCE;

export function newSource(name: string | undefined, form: SourceForm, isPayroll = false): Source {
  return { name, form, isPayroll, isCutShort: false, fields: NO_FIELDS, hints: NO_FIELDS };
}

/** The inputs that the origins of a run's blocks refer to, and the spec that they were read with. */
export class Sources {
  readonly list: Source[] = [];
  /** Apart from the rest, since every employer asks about them and there may be thousands of other inputs. */
  private readonly payrollIds = new Set<number>();
  /** How many sources are known to have been read whole. */
  private whole = 0;
  private readonly ids = new Map<Source, number>();
  private readonly shared = new Map<string, ByField>();

  constructor(readonly spec: Spec) {}

  /** One map for all the inputs that are laid out alike. */
  share(entries: Iterable<readonly [field: string, text: string | undefined]>): ByField {
    const map = new Map(entries);
    const key = JSON.stringify([...map]);
    const shared = this.shared.get(key) ?? map;
    this.shared.set(key, shared);
    return shared;
  }

  idOf(source: Source): number {
    const id = this.ids.get(source) ?? this.list.length;
    this.ids.set(source, id);
    this.put(id, source);
    return id;
  }

  /** A worker gets a new copy of a source whenever it changes. */
  put(id: number, source: Source): void {
    this.list[id] = source;
    if (source.isPayroll) this.payrollIds.add(id);
  }

  get payrolls(): Source[] {
    return [...this.payrollIds].map((id) => this.list[id]);
  }

  /** Whether an input other than a payroll is cut short. They are read in turn, so only the last can still become so. */
  get hasLostInput(): boolean {
    const isLost = ({ isCutShort, isPayroll }: Source): boolean => isCutShort && !isPayroll;
    while (this.whole < this.list.length - 1 && !isLost(this.list[this.whole])) this.whole++;
    return this.whole < this.list.length && isLost(this.list[this.whole]);
  }

  at(origin: number): Source | undefined {
    return this.list[sourceIdOf(origin)];
  }
}
