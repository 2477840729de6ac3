import { newRows } from '../../../records/arena.js';
import type { Block } from '../../../records/block.js';
import { EXPLAINED, MEMBER, ORIGIN } from '../../../records/column-names.js';
import type { FieldName } from '../../../records/fields.js';
import { endOfMember, range } from '../../../records/members.js';
import { isValue, mayBeEqual, orZero } from '../../../values/cell.js';
import type { Context } from '../../context.js';
import { monthsOf } from '../months.js';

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
  private readonly recordGroups: Float64Array;
  private readonly payGroups: Float64Array;
  /** The record of each payroll row, or -1. */
  private readonly recordOfRow: Int32Array;
  /** For each record, first how many rows it has, and then where the next of them goes. */
  private readonly places: Int32Array;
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
    this.recordGroups = input.cells('group');
    this.payGroups = payroll.cells('group');
    this.recordOfRow = newRows(payroll.length);
    this.places = newRows(input.length).fill(0);
    this.records = newRows(input.length + payroll.length);
    this.payrollRows = newRows(input.length + payroll.length);
  }

  pairs(): Pairs {
    const { input, payroll } = this;
    const [inputMembers, payMembers] = [input.cells(MEMBER), payroll.cells(MEMBER)];
    for (let record = 0, row = 0; record < input.length || row < payroll.length; ) {
      const hasRecord = record < input.length && (row === payroll.length || inputMembers[record] <= payMembers[row]);
      const hasRow = row < payroll.length && (record === input.length || payMembers[row] <= inputMembers[record]);
      const recordsEnd = hasRecord ? endOfMember(inputMembers, record, input.length) : record;
      const rowsEnd = hasRow ? endOfMember(payMembers, row, payroll.length) : row;
      this.findRecords(record, recordsEnd, row, rowsEnd);
      this.listPairs(record, recordsEnd, row, rowsEnd);
      record = recordsEnd;
      row = rowsEnd;
    }
    return { records: this.records.subarray(0, this.count), payrollRows: this.payrollRows.subarray(0, this.count) };
  }

  /** Takes the records and the rows of one member. Nearly every row has just one record in its month. */
  private findRecords(firstRecord: number, recordsEnd: number, firstRow: number, rowsEnd: number): void {
    const { recordMonths, payMonths, recordGroups, payGroups, recordOfRow, places } = this;
    for (let row = firstRow, found = -1, count = 0; row < rowsEnd; row++) {
      if (row === firstRow || payMonths[row] !== payMonths[row - 1]) {
        count = 0;
        for (let record = firstRecord; record < recordsEnd; record++)
          if (mayBeEqual(recordMonths[record], payMonths[row]) && count++ === 0) found = record;
      }
      let record = count === 0 ? -1 : found;
      if (count > 1 || (count === 1 && !mayBeEqual(recordGroups[found], payGroups[row])))
        record = this.chooseRecord(range(firstRecord, recordsEnd), row, range(firstRow, rowsEnd));
      recordOfRow[row] = record;
      if (record >= 0) places[record]++;
    }
  }

  /** Each record with its rows, and then the rows that have no record. */
  private listPairs(firstRecord: number, recordsEnd: number, firstRow: number, rowsEnd: number): void {
    const { recordOfRow, places, records, payrollRows } = this;
    let end = this.count;
    for (let record = firstRecord; record < recordsEnd; record++) {
      const rows = places[record];
      records[end] = record;
      payrollRows[end] = -1;
      places[record] = end;
      end += Math.max(1, rows);
    }
    for (let row = firstRow; row < rowsEnd; row++) {
      const record = recordOfRow[row];
      const place = record < 0 ? end++ : places[record]++;
      records[place] = record;
      payrollRows[place] = row;
    }
    this.count = end;
  }

  private monthsAgree(record: number, row: number): boolean {
    return mayBeEqual(this.recordMonths[record], this.payMonths[row]);
  }

  /** Whether the record and the row agree in a field. Undefined if either has no value. */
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

  private chooseRecord(records: number[], row: number, rows: number[]): number {
    const { context, input, payroll } = this;
    const found = this.candidates(records, row, rows);
    if (found.length <= 1) return found[0] ?? -1;
    const places = found
      .slice(0, 3)
      .map((record) => context.sources.describe(input.at(ORIGIN, record), payroll.at(ORIGIN, row)));
    const message = `The row could belong to ${found.length} CRA records: ${places.join(', ')}.`;
    context.findings.atRow(payroll, row, { rule: 'payroll-ambiguous', message, field: 'ssn' });
    payroll.flag(EXPLAINED, row);
    for (const record of found) input.flag(EXPLAINED, record);
    return -1;
  }
}
