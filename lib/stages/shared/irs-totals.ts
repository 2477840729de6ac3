import { type Block, MEMBER } from '../../records/block.js';
import { classify, deriveCells } from '../../records/classes.js';
import type { FieldName } from '../../records/fields.js';
import { MemberCursor } from '../../records/members.js';
import type { Spec } from '../../settings/spec/spec.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import type { Context } from '../context.js';

/** For each row, the fiscal year whose IRS total it counts toward, or BLANK if it counts toward none. */
function countedYears(spec: Spec, block: Block): Float64Array {
  return deriveCells(block, ['payDate', 'reason'], (row) => {
    const payDate = block.at('payDate', row);
    const counts = isValue(payDate) && !spec.nonPensionable.includes(block.at('reason', row));
    return counts ? spec.fiscalYearOf(payDate) : BLANK;
  });
}

/** The most that any member's total can move. */
function largestTotal(members: Float64Array, wages: Float64Array, excess: Float64Array, length: number): number {
  let largest = 0;
  let total = 0;
  for (let row = 0; row < length; row++) {
    if (row > 0 && members[row] !== members[row - 1]) total = 0;
    total += Math.abs(orZero(wages[row])) + Math.abs(orZero(excess[row]));
    if (total > largest) largest = total;
  }
  return largest;
}

/** Each member's running total toward the IRS limit. The rows must be sorted by member, then by pay date. */
export class IrsTotals {
  readonly years: Float64Array;
  private readonly members: Float64Array;
  private readonly exempt: ReadonlySet<number>;
  private readonly past: MemberCursor;
  private readonly pastYears: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
    history: Block,
    /** The fields of the history that make up the starting total. */
    private readonly counted: readonly FieldName[],
  ) {
    this.years = countedYears(context.spec, block);
    this.members = block.cells(MEMBER);
    this.exempt = context.settings.of(block.at('employer', 0)).irsExempt;
    this.past = new MemberCursor(history);
    this.pastYears = history.length > 0 ? countedYears(context.spec, history) : this.years;
  }

  /** True if nobody can reach a limit, which spares most blocks the walk. */
  get allFarBelow(): boolean {
    const { block, members } = this;
    if (block.has('ytdWages') || this.past.block.length > 0) return false;
    const { spec } = this.context;
    let limit = Number.POSITIVE_INFINITY;
    for (const row of classify(block, ['payDate']).firstRows) {
      const payDate = block.at('payDate', row);
      if (isValue(payDate)) limit = Math.min(limit, spec.nearestIrsLimit(spec.fiscalYearOf(payDate)));
    }
    return largestTotal(members, block.cells('wages'), block.cells('excessWages'), block.length) <= limit;
  }

  private start(member: number, year: number): number {
    const { past } = this;
    let total = 0;
    past.seek(member);
    for (let row = past.from; row < past.to; row++) {
      if (this.pastYears[row] === year) for (const name of this.counted) total += orZero(past.block.at(name, row));
    }
    return total;
  }

  /**
   * Calls `visit` with the counted rows of each member's pay date and the total before them, and takes the total
   * after them. `stated` is the row that gave that total as `ytdWages`, or -1.
   */
  walk(visit: (rows: number[], before: number, year: number, stated: number) => number): void {
    const { block, members, years } = this;
    const [payDates, ytd, flags] = [block.cells('payDate'), block.cells('ytdWages'), block.cells('irsExempt')];
    let [member, year, total] = [Number.NaN, Number.NaN, 0];
    for (let from = 0, to = 0; from < block.length; from = to) {
      const rows: number[] = [];
      let stated = -1;
      for (; to < block.length && members[to] === members[from] && payDates[to] === payDates[from]; to++) {
        if (isValue(ytd[to])) stated = to;
        if (years[to] !== BLANK && flags[to] !== 1) rows.push(to);
      }
      if (!isValue(payDates[from]) || this.exempt.has(members[from])) continue;
      const thisYear = this.context.spec.fiscalYearOf(payDates[from]);
      if (members[from] !== member || thisYear !== year) {
        member = members[from];
        year = thisYear;
        total = this.start(member, year);
      }
      total = visit(rows, stated < 0 ? total : ytd[stated], year, stated);
    }
  }
}
