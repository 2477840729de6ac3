import { type Block, weightOf } from '../../records/block.js';
import { runStarts } from '../../records/classes.js';
import { FAULTY, ORIGIN } from '../../records/column-names.js';
import { addSourceIds } from '../../records/sources.js';
import { byEmployer, type GroupRows, type Groups, ofOneEmployer } from '../../storage/sorting/groups.js';
import { BLANK, isValue } from '../../values/cell.js';
import { employerText } from '../../values/codes.js';
import type { Context } from '../context.js';
import { inPacks, Pack } from './packs.js';
import { rowsOfEmployers } from './references.js';

/** All the rows of a pack of employers. They can be read once. */
export interface EmployerRows {
  employers: readonly number[];
  input: GroupRows;
  payroll: GroupRows;
}

export interface GatheredRows extends EmployerRows {
  /** The rows of the input and the payroll together, with long texts counted as further rows. */
  weight: number;
  /** The inputs that the rows come from. Undefined once all inputs have ended, when it may be any of them. */
  sourceIds?: ReadonlySet<number>;
  /** To be called when the rows are no longer needed. */
  release(): void;
}

interface GatherOptions {
  /** An employer's rows may come in any order, so nothing can go on until the input ends. */
  regroup: boolean;
  /** Hold every row until the input ends, but without `regroup` still report an employer that comes back. */
  waits: boolean;
  /** Whether small employers may go on together. */
  packs: boolean;
  /** Called in place of the finding when an employer comes back, or when the input looks shuffled. */
  restart?: () => never;
  payroll?: Groups;
}

/** An employer with up to this many rows stays in its blocks. Long texts count as further rows. */
const MOST_WEIGHT_IN_BLOCKS = 16_384;
/** A shorter block says too little about whether the input is shuffled. */
const FEWEST_ROWS_TO_JUDGE_ORDER = 200;

/** Consecutive rows of some blocks. Cutting a block for each employer would cost more than a small employer's rules. */
class RowRanges {
  readonly sourceIds = new Set<number>();
  private readonly ranges: { block: Block; from: number; to: number }[] = [];

  add(block: Block, from: number, to: number): void {
    const last = this.ranges.at(-1);
    if (last?.block === block && last.to === from) last.to = to;
    else this.ranges.push({ block, from, to });
  }

  moveTo(other: RowRanges): void {
    for (const { block, from, to } of this.ranges) other.add(block, from, to);
    this.ranges.length = 0;
  }

  takeBlocks(): Block[] {
    return this.ranges.splice(0).map(({ block, from, to }) => {
      const rows = to - from === block.length ? block : block.slice(from, to);
      addSourceIds(this.sourceIds, rows.column(ORIGIN));
      return rows;
    });
  }
}

/** Collects the rows of each employer. */
export class Gatherer {
  /** The payroll rows, by employer. If the gatherer waits, they may be set just before `end`. */
  payroll?: Groups;
  /** The employer whose rows are arriving, when employers go on as soon as they end. */
  private current: { employer: number; weight: number; rows: RowRanges; overflow?: Groups };
  /** The employers that have ended, and wait for their pack to fill. */
  private ended: { pack: Pack; rows: RowRanges };
  private readonly seen = new Set<number>();
  private readonly returned = new Set<number>();
  private readonly passedOn = new Set<number>();
  private readonly regroups: boolean;
  private employer = BLANK;
  private waits: boolean;
  /** The rows that go on only when the input ends. */
  readonly held: Groups;

  constructor(
    private readonly context: Context,
    private readonly options: GatherOptions,
  ) {
    this.payroll = options.payroll;
    this.current = { employer: BLANK, weight: 0, rows: new RowRanges() };
    this.ended = { pack: new Pack(context), rows: new RowRanges() };
    this.held = byEmployer(context.scratch);
    // Payroll rows that name no employer can be placed only once every member is known.
    this.waits = options.waits || (options.payroll?.lengthOf([BLANK]) ?? 0) > 0;
    this.regroups = options.regroup || (this.waits && options.restart !== undefined);
  }

  /** About how many rows have yet to go on. */
  get waiting(): number {
    const { payroll, ended, current, held, passedOn } = this;
    // The weight of the ended employers already includes their payroll rows.
    let payrollLeft = payroll?.length ?? 0;
    for (const employer of new Set([...passedOn, ...ended.pack.employers]))
      payrollLeft -= payroll?.lengthOf([employer]) ?? 0;
    return ended.pack.weight + current.weight + held.length + payrollLeft;
  }

  *push(block: Block): Generator<GatheredRows> {
    if (this.regroups) {
      this.held.add(block);
      return;
    }
    const starts = runStarts(block, ['employer']);
    // Restart at once if the block looks shuffled: among thousands of employers, it may be long until one comes back.
    if (block.length >= FEWEST_ROWS_TO_JUDGE_ORDER && starts.length > block.length / 2) this.options.restart?.();
    const weightOfRow = weightOf(block) / block.length;
    for (let index = 0; index < starts.length; index++) {
      const [from, to] = [starts[index], starts[index + 1] ?? block.length];
      const employer = block.at('employer', from);
      if (!this.waits && isValue(employer) && employer !== this.employer) yield* this.endCurrent();
      this.watchOrder(block, from);
      if (this.waits) {
        for (const row of starts.slice(index + 1)) this.watchOrder(block, row);
        this.held.add(from > 0 ? block.slice(from, block.length) : block);
        return;
      }
      if (isValue(employer)) this.addToCurrent(block, from, to, weightOfRow);
      else this.held.add(block.slice(from, to));
    }
  }

  private addToCurrent(block: Block, from: number, to: number, weightOfRow: number): void {
    const { current } = this;
    current.employer = this.employer;
    current.weight += Math.ceil((to - from) * weightOfRow);
    current.rows.add(block, from, to);
    if (current.weight <= MOST_WEIGHT_IN_BLOCKS) return;
    current.overflow ??= ofOneEmployer(this.context.scratch);
    for (const rows of current.rows.takeBlocks()) current.overflow.add(rows);
  }

  private watchOrder(block: Block, row: number): void {
    const employer = block.at('employer', row);
    if (employer === this.employer || !isValue(employer)) return;
    this.employer = employer;
    if (this.seen.has(employer) && !this.returned.has(employer)) {
      this.options.restart?.();
      const message = `The rows of ${employerText(employer)} are not together: they start again after another employer's.`;
      this.context.findings.atRow(block, row, { rule: 'employer-not-grouped', message, field: 'employer' });
      this.returned.add(employer);
      this.waits = true; // The run has failed, and mapping each piece by itself would only be slow.
    }
    this.seen.add(employer);
  }

  private payrollLengthOf(employer: number): number {
    return this.passedOn.has(employer) ? 0 : (this.payroll?.lengthOf([employer]) ?? 0);
  }

  private withPayroll({ employers, weight }: Pack, input: GroupRows): GatheredRows {
    const joined = employers.filter((employer) => !this.passedOn.has(employer));
    for (const employer of this.payroll ? joined : []) this.passedOn.add(employer);
    return { employers, weight, input, payroll: rowsOfEmployers(this.payroll, joined), release() {} };
  }

  private *endCurrent(): Generator<GatheredRows> {
    const { employer, weight: ownWeight, rows, overflow } = this.current;
    if (ownWeight === 0) return;
    const weight = ownWeight + this.payrollLengthOf(employer);
    if (!this.ended.pack.hasRoomFor(employer, weight)) yield* this.flush();
    this.ended.pack.add(employer, weight);
    this.current.weight = 0;
    if (overflow) {
      const gathered = this.withPayroll(this.ended.pack, overflow.rowsOf([employer]));
      this.current = { employer, weight: 0, rows: new RowRanges() };
      this.ended.pack = new Pack(this.context);
      yield { ...gathered, sourceIds: rows.sourceIds, release: () => overflow.clear() };
    } else {
      rows.moveTo(this.ended.rows);
      if (!this.options.packs || !this.ended.pack.hasRoomFor(employer, 1)) yield* this.flush();
    }
  }

  /** Passes on the employers that have ended, although their pack has room for more. */
  *flush(): Generator<GatheredRows> {
    const { pack, rows } = this.ended;
    if (pack.employers.length === 0) return;
    this.ended = { pack: new Pack(this.context), rows: new RowRanges() };
    yield { ...this.withPayroll(pack, rows.takeBlocks()), sourceIds: rows.sourceIds };
  }

  private *asFaulty(blocks: Iterable<Block>): Generator<Block> {
    for (const block of blocks) {
      block.set(FAULTY, 1);
      yield block;
    }
  }

  *end(): Generator<GatheredRows> {
    const { context, held, payroll, returned } = this;
    yield* this.endCurrent();
    yield* this.flush();
    const employersOf = (rows?: Groups): number[] => rows?.list().map(({ values }) => values[0]) ?? [];
    const lengthOf = (employer: number): number => held.lengthOf([employer]) + this.payrollLengthOf(employer);
    const mayShare = (employer: number): boolean => this.options.packs && !returned.has(employer);
    for (const pack of inPacks(context, employersOf(held), lengthOf, mayShare)) {
      const input = rowsOfEmployers(held, pack.employers);
      yield this.withPayroll(
        pack,
        returned.has(pack.employers[0]) ? Object.assign(this.asFaulty(input), { count: input.count }) : input,
      );
    }
    const withoutInput = employersOf(payroll).filter((employer) => !this.passedOn.has(employer));
    for (const pack of inPacks(context, withoutInput, lengthOf, mayShare)) yield this.withPayroll(pack, []);
  }
}
