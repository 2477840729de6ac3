import type { Block } from '../../records/block.js';
import { classify, derive } from '../../records/classes.js';
import { FAULTY, HEADER, ORIGIN, PAYROLL_ORIGIN, RAW } from '../../records/column-names.js';
import { fillBlanks } from '../../records/columns.js';
import type { FieldName, FileKind } from '../../records/fields.js';
import { lineOf } from '../../records/sources.js';
import { Groups } from '../../storage/sorting/groups.js';
import { Sorter } from '../../storage/sorting/sorter.js';
import { agrees, BLANK, isValue } from '../../values/cell.js';
import { monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';

/** Collects the input lines of the batches that fail. */
export interface RejectedLines {
  /** `lines` has each line of an employer, and `places` says which batch each went to. */
  keep(lines: Sorter, places: Groups, failed: ReadonlySet<string>): void;
}

/** A row whose batch is unknown, because some of its header values are missing. */
interface UnplacedRow {
  values: number[];
  month: number;
}

/** Records how one employer's input rows became batches, in order to tell which batches an error affects. */
export class Lineage {
  /** Sets of batches that share a CRA record. If one of a set fails, all of it does. */
  private readonly ties = new Map<string, string[]>();
  private readonly unplaced = new Map<string, UnplacedRow>();
  private readonly lines: Sorter;
  private places?: Groups;
  /** The key under which `places` has the rows that go into no batch. */
  private noBatch?: string;

  constructor(
    private readonly context: Context,
    private readonly rejects?: RejectedLines,
    /** True if an error of the whole run could affect any batch. */
    private readonly affectsAll = false,
  ) {
    this.lines = new Sorter(ORIGIN, context.scratch);
  }

  private batchKeyOf({ kind }: Pick<Block, 'kind'>): FieldName[] {
    return this.context.spec.layouts[kind].batchKey;
  }

  /** Takes rows as they were read, with their text. */
  noteRead(block: Block): void {
    if (!this.rejects) return;
    const lines = block.only([ORIGIN, HEADER]);
    lines.texts.set(RAW, block.texts.get(RAW) ?? []);
    this.lines.add(lines);
  }

  /**
   * Takes rows that know their batch and are not yet combined. Those of an input that was not read whole become faulty.
   */
  notePlaced(block: Block): void {
    const names = this.batchKeyOf(block);
    this.markAffected(block);
    this.places ??= new Groups(names, this.context.scratch);
    if (this.rejects) this.places.add(block.only([ORIGIN, PAYROLL_ORIGIN, ...names]));
    for (const row of classify(block, [...names, 'month']).firstRows) {
      const [values, month] = [block.valuesAt(row, names), block.at('month', row)];
      if (!values.every(isValue)) this.unplaced.set(`${values} ${month}`, { values, month });
    }
  }

  /** Takes rows that have an error and go into no batch. */
  noteRejected(block: Block): void {
    if (!this.rejects) return;
    this.noteRead(block);
    this.places ??= new Groups(this.batchKeyOf(block), this.context.scratch);
    this.places.add(block.only([ORIGIN]));
    this.noBatch = this.batchKeyOf(block)
      .map(() => BLANK)
      .join();
  }

  private markAffected(block: Block): void {
    const { sources } = this.context;
    const hasLostPayroll = sources.payrolls.some(({ isCutShort }) => isCutShort);
    const isAffected = (header: number): boolean => {
      const source = sources.at(header);
      return (
        this.affectsAll || hasLostPayroll || source?.isCutShort || source?.faultyHeaders?.has(lineOf(header)) || false
      );
    };
    const flags = derive(block, [HEADER], (row) => (isAffected(block.at(HEADER, row)) ? 1 : BLANK));
    fillBlanks(block, FAULTY, flags);
  }

  /** Takes the details that were made from one CRA record. */
  noteTied(block: Block, rows: readonly number[]): void {
    const keys = [...new Set(rows.map((row) => block.valuesAt(row, this.batchKeyOf(block)).join()))];
    if (keys.length > 1) this.ties.set(keys.join(' '), keys);
  }

  /** Adds to `failed` each batch that may lack an unplaced row, and each that shares a CRA record with a failed one. */
  spreadFailures(kind: FileKind, batches: readonly number[][], failed: Set<string>): void {
    const payDateAt = this.batchKeyOf({ kind }).indexOf('payDate');
    for (const values of batches) {
      const mayBelong = (row: UnplacedRow): boolean =>
        row.values.every((value, at) => agrees(value, values[at])) &&
        (!isValue(values[payDateAt]) || agrees(row.month, monthOf(values[payDateAt])));
      if ([...this.unplaced.values()].some(mayBelong)) failed.add(values.join());
    }
    for (let before = 0; before < failed.size; ) {
      before = failed.size;
      for (const keys of this.ties.values())
        if (keys.some((key) => failed.has(key))) for (const key of keys) failed.add(key);
    }
  }

  /** Hands the lines of the failed batches to the rejects. */
  close(failed: ReadonlySet<string>): void {
    if (this.places)
      this.rejects?.keep(this.lines, this.places, this.noBatch ? new Set([...failed, this.noBatch]) : failed);
    this.lines.clear();
    this.places?.clear();
  }
}
