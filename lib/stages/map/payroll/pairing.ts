import { type Block, EXPLAINED, MEMBER, ORIGIN } from '../../../records/block.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember, range } from '../../../records/members.js';
import { isValue, mayBeEqual, orZero } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { monthsOf } from '../pay-dates.js';

/** For each joined row, its input row and its payroll row, or -1. The rows of one input record are together. */
export interface Pairs {
  records: Int32Array;
  payrollRows: Int32Array;
}

/** What tells a member's records apart, tried in this order. */
const DISTINCTIONS = [
  'payDate',
  'classification',
  'group',
  'positionStatus',
  'reason',
  'periodBegin',
  'periodEnd',
  'frequency',
  'context',
  'summer',
] as const;

/** Decides which input record each payroll row belongs to. Both blocks are sorted by member. */
export class Pairing {
  private readonly recordMonths: Float64Array;
  private readonly payMonths: Float64Array;
  private readonly records: Int32Array;
  private readonly payrollRows: Int32Array;
  private count = 0;

  /** The blocks have the groups of their classifications already. */
  constructor(
    private readonly context: Context,
    private readonly input: Block,
    private readonly payroll: Block,
  ) {
    this.recordMonths = monthsOf(context, input, true);
    this.payMonths = monthsOf(context, payroll, false);
    this.records = new Int32Array(input.length + payroll.length);
    this.payrollRows = new Int32Array(input.length + payroll.length);
  }

  pairs(): Pairs {
    const { input, payroll } = this;
    const [inputMembers, payMembers] = [input.cells(MEMBER), payroll.cells(MEMBER)];
    let [record, row] = [0, 0];
    while (record < input.length || row < payroll.length) {
      const hasRecord = record < input.length && (row === payroll.length || inputMembers[record] <= payMembers[row]);
      const hasRow = row < payroll.length && (record === input.length || payMembers[row] <= inputMembers[record]);
      const recordsEnd = hasRecord ? endOfMember(inputMembers, record, input.length) : record;
      const rowsEnd = hasRow ? endOfMember(payMembers, row, payroll.length) : row;
      if (recordsEnd === record + 1 && rowsEnd === row + 1 && this.monthsAgree(record, row)) this.add(record, row);
      else this.pairMember(range(record, recordsEnd), range(row, rowsEnd));
      record = recordsEnd;
      row = rowsEnd;
    }
    return { records: this.records.subarray(0, this.count), payrollRows: this.payrollRows.subarray(0, this.count) };
  }

  private add(record: number, row: number): void {
    this.records[this.count] = record;
    this.payrollRows[this.count++] = row;
  }

  private monthsAgree(record: number, row: number): boolean {
    return mayBeEqual(this.recordMonths[record], this.payMonths[row]);
  }

  /** Undefined when either side does not say. */
  private same(name: FieldName, record: number, row: number): boolean | undefined {
    const [own, other] = [this.input.at(name, record), this.payroll.at(name, row)];
    return isValue(own) && isValue(other) ? own === other : undefined;
  }

  private candidates(records: number[], row: number, rows: number[]): number[] {
    let found = records.filter((record) => this.monthsAgree(record, row));
    for (const name of DISTINCTIONS) {
      if (found.length > 1 && found.some((record) => this.same(name, record, row)))
        found = found.filter((record) => this.same(name, record, row));
    }
    // A row without a contribution, in another group than the record's, is a second job that is outside the plan.
    // It is left unpaired, provided that the record has another row.
    if (orZero(this.payroll.at('contribution', row)) !== 0) return found;
    const isTaken = (record: number): boolean =>
      rows.some((other) => this.monthsAgree(record, other) && this.same('group', record, other) !== false);
    return found.every((record) => this.same('group', record, row) === false && isTaken(record)) ? [] : found;
  }

  private pairMember(records: number[], rows: number[]): void {
    const { context, input, payroll } = this;
    const rowsOf = new Map<number, number[]>([...records, -1].map((record) => [record, []]));
    for (const row of rows) {
      const found = this.candidates(records, row, rows);
      if (found.length > 1) {
        const places = found
          .slice(0, 3)
          .map((record) => context.sources.describe(input.at(ORIGIN, record), payroll.at(ORIGIN, row)));
        const message = `The row could belong to ${found.length} CRA records: ${places.join(', ')}.`;
        context.findings.atRow(payroll, row, { rule: 'payroll-ambiguous', message, field: 'ssn' });
        payroll.flag(EXPLAINED, row);
        for (const record of found) input.flag(EXPLAINED, record);
      }
      rowsOf.get(found.length === 1 ? found[0] : -1)?.push(row);
    }
    for (const [record, own] of rowsOf) {
      if (own.length === 0 && record >= 0) this.add(record, -1);
      for (const row of own) this.add(record, row);
    }
  }
}
