import type { Block } from '../../records/block.js';
import { MEMBER } from '../../records/column-names.js';
import type { FieldName } from '../../records/fields.js';
import { endOfMember, MemberCursor, personOf, range } from '../../records/members.js';
import { BLANK, isValue, orZero } from '../../values/cell.js';
import { addDays } from '../../values/dates.js';
import type { Context } from '../context.js';

/** A period is paid within this many days of its end. It serves only where nothing says when it was paid. */
const LONGEST_ARREARS_DAYS = 31;

/** The most that any member's total can move, over the given rows. */
function largestTotal(block: Block, from = 0, to = block.length): number {
  if (to === from) return 0;
  return largestSum(block.cells(MEMBER), block.cells('wages'), block.cells('excessWages'), from, to);
}

function largestSum(
  members: Float64Array,
  wages: Float64Array,
  excess: Float64Array,
  from: number,
  to: number,
): number {
  let largest = 0;
  let total = 0;
  for (let row = from; row < to; row++) {
    if (row > from && members[row] !== members[row - 1]) total = 0;
    total += Math.abs(orZero(wages[row])) + Math.abs(orZero(excess[row]));
    if (total > largest) largest = total;
  }
  return largest;
}

/** The rows of one member and pay date that count toward one year's total. */
export interface Payment {
  rows: number[];
  year: number;
  /** The total of the history and the run before them. */
  known: number;
  /** The row that gives the total before them as `ytdWages`, or -1. */
  stated: number;
}

/** Each member's running total toward the IRS limit. The rows must be sorted by member, then by pay date. */
export class IrsTotals {
  private readonly past: MemberCursor;

  constructor(
    private readonly context: Context,
    private readonly block: Block,
    history: Block,
    /** The fields of the history that make up a total. */
    private readonly counted: readonly FieldName[],
  ) {
    this.past = new MemberCursor(history);
  }

  /** True if nobody can reach a limit, which spares most blocks the walk. */
  get allFarBelow(): boolean {
    const { block, past, context } = this;
    if (block.has('ytdWages')) return false;
    return largestTotal(block) + largestTotal(past.block) <= context.spec.lowestIrsLimit;
  }

  /** The fiscal year of a row's pay date, or BLANK if it counts toward no total. */
  private payYearOf(block: Block, row: number): number {
    const { spec } = this.context;
    const payDate = block.at('payDate', row);
    return isValue(payDate) && !spec.nonPensionable.includes(block.at('reason', row))
      ? spec.fiscalYearOf(payDate)
      : BLANK;
  }

  /** A decrease comes off the year in which its period was paid. `own` is the member's first row of the run. */
  private countedYear(block: Block, row: number, own: number): number {
    const payYear = this.payYearOf(block, row);
    if (payYear === BLANK || orZero(block.at('wages', row)) + orZero(block.at('excessWages', row)) >= 0) return payYear;
    const { spec, settings } = this.context;
    const [begin, end, frequency] = block.valuesAt(row, ['periodBegin', 'periodEnd', 'frequency']);
    if (!isValue(begin) || !isValue(end) || spec.fiscalYearOf(end) >= payYear) return payYear;
    const firstPaid = (rows: Block, some: number[]): number[] =>
      some
        .filter((at) => rows.at('periodBegin', at) === begin && rows.at('periodEnd', at) === end)
        .filter((at) => orZero(rows.at('wages', at)) + orZero(rows.at('excessWages', at)) > 0)
        .map((at) => rows.at('payDate', at));
    const ofRun = range(own, endOfMember(this.block.cells(MEMBER), own, this.block.length));
    const paid = [...firstPaid(this.past.block, this.past.rows()), ...firstPaid(this.block, ofRun)].filter(isValue);
    const scheduled = (): number | undefined =>
      settings.of(this.block.at('employer', own)).schedule.payDateOf(begin, end, frequency);
    const date = paid.length > 0 ? Math.min(...paid) : (scheduled() ?? addDays(end, LONGEST_ARREARS_DAYS));
    return Math.min(payYear, spec.fiscalYearOf(date));
  }

  /** Calls `visit` with each payment of the members who may reach a limit, in order, and takes the total after it. */
  walk(visit: (payment: Payment) => number): void {
    const { block, past } = this;
    const { spec, settings } = this.context;
    const { irsExempt } = settings.of(block.at('employer', 0));
    const [members, wages, excess, ytd] = ([MEMBER, 'wages', 'excessWages', 'ytdWages'] as const).map((name) =>
      block.cells(name),
    );
    const hasTotals = block.has('ytdWages');
    for (let from = 0, to = 0; from < block.length; from = to) {
      to = endOfMember(members, from, block.length);
      past.seek(members[from]);
      let reach = largestSum(members, wages, excess, from, to) + largestTotal(past.block, past.from, past.to);
      for (let row = from; hasTotals && row < to; row++) reach += Math.abs(orZero(ytd[row]));
      if (reach <= spec.lowestIrsLimit || irsExempt.has(personOf(members[from]))) continue;

      this.walkMember(from, to, visit);
    }
  }

  private walkMember(first: number, end: number, visit: (payment: Payment) => number): void {
    const { block, past } = this;
    const [payDates, pastDates] = [block.cells('payDate'), past.block.cells('payDate')];
    const totals = new Map<number, number>();
    /** The history has been counted up to this pay date. */
    let countedTo = 0;
    for (let from = first, to = first; from < end; from = to) {
      const payDate = payDates[from];
      while (to < end && payDates[to] === payDate) to++;
      if (!isValue(payDate)) continue;

      for (let row = past.from; row < past.to; row++) {
        if (pastDates[row] <= countedTo || pastDates[row] > payDate) continue;
        const year = this.countedYear(past.block, row, first);
        for (const name of this.counted) totals.set(year, (totals.get(year) ?? 0) + orZero(past.block.at(name, row)));
      }
      countedTo = payDate;

      const payments: Payment[] = [{ rows: [], year: this.context.spec.fiscalYearOf(payDate), known: 0, stated: -1 }];
      for (let row = from; row < to; row++) {
        if (isValue(block.at('ytdWages', row))) payments[0].stated = row;
        const year = this.countedYear(block, row, first);
        if (year === BLANK || block.at('irsExempt', row) === 1) continue;
        if (!payments.find((payment) => payment.year === year)?.rows.push(row))
          payments.push({ rows: [row], year, known: 0, stated: -1 });
      }
      for (const payment of payments) {
        payment.known = totals.get(payment.year) ?? 0;
        totals.set(payment.year, visit(payment));
      }
    }
  }
}
