import type { Rejects } from '../../commands/rejects.js';
import { type Block, ORIGIN } from '../../records/block.js';
import { classify } from '../../records/classes.js';
import { countMembers } from '../../records/members.js';
import { Groups } from '../../storage/sorting/groups.js';
import type { Scratch } from '../../storage/temp-file.js';
import { isValue } from '../../values/cell.js';
import { monthOf } from '../../values/dates.js';
import type { Context } from '../context.js';
import type { Lineage } from '../map/contribution-mapper.js';
import { batchValues } from '../shared/batch-keys.js';
import { MemberAligner } from '../shared/member-aligner.js';
import type { Step } from '../step.js';

/** Holds each employer's batches until all its rules have run, and lets only the clean ones through. */
export class Gate implements Step<Block, Block>, Lineage {
  /** In the batches that went through. */
  members = 0;
  /** Set when a fault leaves no batch beyond doubt. */
  isShut = false;
  private readonly held: Groups;
  private readonly aligner: MemberAligner;
  private readonly failed = new Set<string>();
  private readonly ties = new Map<string, string[]>();
  /** What is known of rows whose batch is not: their header values and their month. */
  private readonly strays = new Map<string, { values: number[]; month: number }>();

  constructor(
    context: Context,
    scratch: Scratch,
    private readonly names: readonly string[],
    private readonly rejects?: Rejects,
  ) {
    this.held = new Groups(names, scratch);
    this.aligner = new MemberAligner(context, scratch);
  }

  readonly fail = (batchKey: string): void => {
    this.failed.add(batchKey);
  };

  read(block: Block): void {
    this.rejects?.read(block);
  }

  placed(block: Block): void {
    this.rejects?.placed(block);
    for (const row of classify(block, [...this.names, 'month']).firstRows) {
      const [values, month] = [batchValues(block, row, this.names), block.at('month', row)];
      if (!values.every(isValue)) this.strays.set(`${values} ${month}`, { values, month });
    }
  }

  tied(block: Block, rows: readonly number[]): void {
    const keys = [...new Set(rows.map((row) => batchValues(block, row, this.names).join()))];
    if (keys.length > 1) this.ties.set(keys.join(' '), keys);
  }

  *push(block: Block): Generator<Block> {
    this.held.add(block);
    if (!block.closesEmployer) return;
    this.spreadFailures();
    const clean = this.held.list().filter(({ values }) => !this.failed.has(values.join()));
    for (const { values } of clean) {
      for (const rows of this.held.rowsOf(values)) yield Object.assign(rows, { isChecked: true });
    }
    for (const [rows] of this.aligner.align([this.identities(clean.map(({ values }) => values))]))
      this.members += countMembers(rows);
    this.rejects?.closeEmployer(this.failed);
    for (const state of [this.held, this.failed, this.ties, this.strays]) state.clear();
    yield block;
  }

  end(): Block[] {
    return [];
  }

  private *identities(batches: readonly number[][]): Generator<Block> {
    for (const values of batches) for (const rows of this.held.rowsOf(values)) yield rows.only([ORIGIN, 'ssn', 'pid']);
  }

  /** A batch that may lack a stray row is not clean, and nor is one that shares a CRA record with a failed one. */
  private spreadFailures(): void {
    const payDateAt = this.names.indexOf('payDate');
    for (const { values } of this.held.list()) {
      const mayBelong = (stray: { values: number[]; month: number }): boolean =>
        stray.values.every((value, at) => !isValue(value) || value === values[at]) &&
        (!isValue(stray.month) || !isValue(values[payDateAt]) || monthOf(values[payDateAt]) === stray.month);
      if (this.isShut || [...this.strays.values()].some(mayBelong)) this.fail(values.join());
    }
    for (let before = 0; before < this.failed.size; ) {
      before = this.failed.size;
      for (const keys of this.ties.values()) if (keys.some((key) => this.failed.has(key))) keys.forEach(this.fail);
    }
  }
}
