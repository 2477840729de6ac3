import { type Block, FAULTY, weightOf } from '../../records/block.js';
import { runStarts, runsOf } from '../../records/classes.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import { BLANK, isValue } from '../../values/cell.js';
import { employerText } from '../../values/codes.js';
import type { Context } from '../context.js';
import type { ByEmployer } from '../shared/references.js';
import { assignEmployers } from './payroll/employers.js';

/** All the rows of one employer. They can be read once, until the next employer is asked for. */
export interface EmployerRows {
  employer: number;
  input: Iterable<Block>;
  payroll: Iterable<Block>;
}

export interface GatheredRows extends EmployerRows {
  /** The rows of the input and the payroll together, with long texts counted as further rows. */
  weight: number;
}

export interface GatherOptions {
  /** An employer's rows may come in any order, so nothing can go on until the input ends. */
  regroup: boolean;
  /** Hold every row until the input ends, but without `regroup` still report an employer that comes back. */
  waits: boolean;
  /** Called in place of the finding when an employer comes back, or seems bound to. */
  restart?: () => never;
  payroll?: Groups;
}

/** Spots shuffled input at once. Among thousands of employers, the first one to come back may come late. */
function looksShuffled(block: Block): boolean {
  return block.length >= 200 && runStarts(block, ['employer']).length > block.length / 2;
}

/** An employer with up to this many rows stays in memory. Long texts count as further rows. */
const MOST_WEIGHT_IN_MEMORY = 32_768;

/** Collects the rows of each employer. */
export class Gatherer {
  /** May be set as late as the end, if the gatherer waits. */
  payroll?: Groups;
  /** The employer whose rows are arriving, when employers go on as soon as they end. */
  private readonly current: { employer: number; weight: number; blocks: Block[]; overflow: Groups };
  private readonly held: Groups;
  private readonly seen = new Set<number>();
  private readonly returned = new Set<number>();
  private readonly passedOn = new Set<number>();
  private readonly regroups: boolean;
  private employer = BLANK;
  private waits: boolean;

  constructor(
    private readonly context: Context,
    private readonly options: GatherOptions,
  ) {
    const { scratch } = context;
    this.payroll = options.payroll;
    this.current = { employer: BLANK, weight: 0, blocks: [], overflow: byEmployer(scratch) };
    this.held = byEmployer(scratch);
    // Payroll rows that name no employer can be placed only once every member is known.
    this.waits = options.waits || (options.payroll?.lengthOf([BLANK]) ?? 0) > 0;
    this.regroups = options.regroup || (this.waits && options.restart !== undefined);
  }

  /** About how many rows go on only when the input ends. */
  get waiting(): number {
    const { payroll } = this;
    const joined = [...this.passedOn].reduce((sum, employer) => sum + (payroll?.lengthOf([employer]) ?? 0), 0);
    return this.current.weight + this.held.length + (payroll?.length ?? 0) - joined;
  }

  *push(block: Block): Generator<GatheredRows> {
    if (this.regroups || this.waits) {
      if (!this.regroups) this.watchOrder(block);
      this.held.add(block);
      return;
    }
    if (this.options.restart && looksShuffled(block)) this.options.restart();
    for (const run of runsOf(block, ['employer'])) {
      const employer = run.at('employer', 0);
      if (isValue(employer) && employer !== this.employer) yield* this.releaseCurrent(this.payroll);
      this.watchOrder(run);
      if (this.waits || !isValue(employer)) this.held.add(run);
      else this.addToCurrent(run, employer);
    }
  }

  private addToCurrent(run: Block, employer: number): void {
    const { current } = this;
    current.employer = employer;
    current.weight += weightOf(run);
    current.blocks.push(run);
    if (current.weight > MOST_WEIGHT_IN_MEMORY)
      for (const block of current.blocks.splice(0)) current.overflow.add(block);
  }

  private watchOrder(block: Block): void {
    for (const row of runStarts(block, ['employer'])) {
      const employer = block.at('employer', row);
      if (employer === this.employer || !isValue(employer)) continue;
      this.employer = employer;
      if (this.seen.has(employer) && !this.returned.has(employer)) {
        this.options.restart?.();
        const message = `${employerText(employer)} comes back after another employer.`;
        this.context.findings.atRow(block, row, { rule: 'employer-not-grouped', message, field: 'employer' });
        this.returned.add(employer);
        this.waits = true; // The run has failed, and mapping each piece by itself would only be slow.
      }
      this.seen.add(employer);
    }
  }

  private *heldRowsOf(employer: number): Generator<Block> {
    for (const block of this.held.rowsOf([employer])) {
      if (this.returned.has(employer)) block.set(FAULTY, 1);
      yield block;
    }
  }

  private withPayroll(employer: number, input: Iterable<Block>, weight: number, payroll?: ByEmployer): GatheredRows {
    const joined = this.passedOn.has(employer) ? undefined : payroll;
    this.passedOn.add(employer);
    const total = weight + (joined?.lengthOf([employer]) ?? 0);
    return { employer, input, weight: total, payroll: joined?.rowsOf([employer]) ?? [] };
  }

  private *releaseCurrent(payroll?: ByEmployer): Generator<GatheredRows> {
    const { employer, weight, blocks, overflow } = this.current;
    const input = weight > MOST_WEIGHT_IN_MEMORY ? overflow.rowsOf([employer]) : blocks;
    if (weight > 0) yield this.withPayroll(employer, input, weight, payroll);
    overflow.clear();
    Object.assign(this.current, { weight: 0, blocks: [] });
  }

  /** Does the long merge that `end` would begin with, in steps. */
  settle(): Iterable<void> {
    return this.held.settle();
  }

  *end(enrollment?: ByEmployer): Generator<GatheredRows> {
    const { context, held } = this;
    const payroll = this.payroll && assignEmployers(context, held, this.payroll, enrollment);
    yield* this.releaseCurrent(payroll);
    for (const { values, length } of held.list())
      yield this.withPayroll(values[0], this.heldRowsOf(values[0]), length, payroll);
    held.clear();
    for (const { values } of payroll?.list() ?? [])
      if (!this.passedOn.has(values[0])) yield this.withPayroll(values[0], [], 0, payroll);
  }
}
