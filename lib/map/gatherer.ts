import { byEmployer, type Groups } from '../group/groups.js';
import type { ByEmployer } from '../group/references.js';
import type { Scratch } from '../group/temp-file.js';
import { type Block, FAULTY } from '../records/block.js';
import { runsOf } from '../records/classes.js';
import type { Context } from '../records/context.js';
import type { Step } from '../records/step.js';
import { BLANK, isValue } from '../values/cell.js';
import { codeText } from '../values/codes.js';
import { assignEmployers } from './payroll-employers.js';

/** All the rows of one employer. They can be read once, until the next employer is asked for. */
export interface EmployerRows {
  employer: number;
  /** Of the input and the payroll together. */
  length: number;
  input: Iterable<Block>;
  payroll: Iterable<Block>;
}

export interface GatherOptions {
  /** An employer's rows may come in any order, so nothing can go on until the input ends. */
  regroup: boolean;
  /** Wait for the end even so, because nothing of an employer that comes back may be written. */
  waits?: boolean;
  payroll?: Groups;
  enrollment?: ByEmployer;
}

/** Collects the rows of each employer. */
export class Gatherer implements Step<Block, EmployerRows> {
  /** The employer whose rows are arriving, when employers go on as soon as they end. */
  private readonly current: Groups;
  private readonly held: Groups;
  private readonly seen = new Set<number>();
  private readonly returned = new Set<number>();
  private readonly passedOn = new Set<number>();
  private employer = BLANK;
  private waits: boolean;

  constructor(
    private readonly context: Context,
    private readonly scratch: Scratch,
    private readonly options: GatherOptions,
  ) {
    this.current = byEmployer(scratch);
    this.held = byEmployer(scratch);
    // Payroll rows that name no employer can be placed only once every member is known.
    this.waits = options.regroup || options.waits || (options.payroll?.lengthOf([BLANK]) ?? 0) > 0;
  }

  /** The rows that go on only when the input ends. */
  get waiting(): number {
    return this.current.length + this.held.length + (this.options.payroll?.length ?? 0);
  }

  *push(block: Block): Generator<EmployerRows> {
    if (this.options.regroup) {
      this.held.add(block);
    } else if (this.waits) {
      this.watchOrder(block);
      this.held.add(block);
    } else {
      for (const run of runsOf(block, ['employer'])) {
        const employer = run.at('employer', 0);
        if (isValue(employer) && employer !== this.employer) yield* this.release(this.current);
        this.watchOrder(run);
        (this.waits || !isValue(employer) ? this.held : this.current).add(run);
      }
    }
  }

  private watchOrder(block: Block): void {
    const employers = block.cells('employer');
    for (let row = 0; row < block.length; row++) {
      const employer = employers[row];
      if (employer === this.employer || !isValue(employer)) continue;
      this.employer = employer;
      if (this.seen.has(employer) && !this.returned.has(employer)) {
        this.context.report(
          'employer-not-grouped',
          block,
          row,
          `${codeText(employer)} comes back after another employer.`,
          'employer',
        );
        this.returned.add(employer);
        this.waits = true; // The run has failed, and mapping each scrap by itself would only be slow.
      }
      this.seen.add(employer);
    }
  }

  private *inputOf(groups: Groups, employer: number): Generator<Block> {
    for (const block of groups.rowsOf([employer])) {
      if (this.returned.has(employer)) block.set(FAULTY, 1);
      yield block;
    }
  }

  private rowsOf(groups: Groups, employer: number, payroll: ByEmployer | undefined): EmployerRows {
    const joined = this.passedOn.has(employer) ? undefined : payroll;
    this.passedOn.add(employer);
    return {
      employer,
      length: groups.lengthOf([employer]) + (joined?.lengthOf([employer]) ?? 0),
      input: this.inputOf(groups, employer),
      payroll: joined?.rowsOf([employer]) ?? [],
    };
  }

  private *release(groups: Groups, payroll = this.options.payroll): Generator<EmployerRows> {
    for (const { values } of groups.list()) yield this.rowsOf(groups, values[0], payroll);
    groups.clear();
  }

  *end(): Generator<EmployerRows> {
    const { context, held, options } = this;
    const payroll =
      options.payroll && assignEmployers(context, this.scratch, held, options.payroll, options.enrollment);
    yield* this.release(this.current, payroll);
    yield* this.release(held, payroll);
    for (const { values } of payroll?.list() ?? [])
      if (!this.passedOn.has(values[0])) yield this.rowsOf(held, values[0], payroll);
  }
}
