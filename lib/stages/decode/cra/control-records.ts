import type { Block } from '../../../records/block.js';
import { allWithin, sumOf } from '../../../records/columns.js';
import { amountOfSign, type FieldName, wordsFor } from '../../../records/fields.js';
import type { RejectsFrame } from '../../../records/sources.js';
import type { ControlTotal, CraLayout, CraRecordType } from '../../../settings/config/cra-layout.js';
import { formatColumns, type Span } from '../../../settings/documents/scalars.js';
import { BLANK, orZero, Unreadable } from '../../../values/cell.js';
import { dollars, parseImpliedAmount } from '../../../values/cents.js';
import { quote } from '../../../values/identity.js';
import type { Input } from '../input.js';
import { type CraColumn, withoutFileMarks } from './records.js';

const TRAILER_FIX =
  'Export or copy the file again, since records may be lost. If you have changed a record on purpose, change the trailer to match.';

/** An amount of a detail, with the sign that the reader gives it. One that cannot be read counts as zero. */
function amountAt(line: string, name: FieldName, columns: readonly CraColumn[]): number {
  const valueIn = (column?: CraColumn): number | Unreadable =>
    column?.parse(line.slice(column.start, column.end)) ?? BLANK;
  const cents = valueIn(columns.find((column) => column.name === name));
  const sign = valueIn(columns.find((column) => column.type === 'sign' && amountOfSign(column.name) === name));
  if (cents instanceof Unreadable || sign instanceof Unreadable || (sign === 1 && cents < 0)) return 0;
  return sign === -1 ? -Math.abs(orZero(cents)) : orZero(cents);
}

/** The headers and trailers of one CRA file, and the control totals that its details must come to. */
export class ControlRecords {
  /** The details since the last trailer: how many, and the sum for each control total. */
  private details = 0;
  private sums: bigint[];
  private isUnreadable = false;
  private headers = 0;
  private hasTrailer = false;
  /** What a record of no listed type is. */
  private readonly otherType?: CraRecordType;
  /** For each control total, by how much the trailers so far exceed their details. */
  private readonly surplus: bigint[];
  private readonly frame: RejectsFrame = {};

  constructor(
    private readonly input: Input,
    private readonly recordType: NonNullable<CraLayout['recordType']>,
    private readonly totals: readonly ControlTotal[],
    private readonly columns: readonly CraColumn[],
  ) {
    this.sums = totals.map(() => 0n);
    this.surplus = totals.map(() => 0n);
    this.otherType = [...recordType.meanings.values()].includes('detail') ? undefined : 'detail';
    input.frame(0, this.frame);
  }

  typeOf(line: string): CraRecordType | undefined {
    const { start, end, meanings } = this.recordType;
    const record = withoutFileMarks(line);
    return meanings.get(record.slice(start, end).trim()) ?? this.otherType;
  }

  isControl(line: string): boolean {
    const type = this.typeOf(line);
    return type === 'header' || type === 'trailer';
  }

  /** What is wrong with a line that is of no known type. */
  problemOf(line: string): { problem: string; fix: string } | undefined {
    if (this.typeOf(line)) return undefined;
    const known = [...this.recordType.meanings].map(([text, type]) => `${quote(text)} for a ${type}`).join(', ');
    return {
      problem: `The line has no known record type in ${this.recordType.end - this.recordType.start > 1 ? 'columns' : 'column'} ${formatColumns(this.recordType)}. The configuration has ${known}.`,
      fix: 'Correct the line, or add its type under cra.recordType in the configuration.',
    };
  }

  addDetails(block: Block): void {
    this.details += block.length;
    for (const [index, { of }] of this.totals.entries()) {
      if (typeof of === 'string') continue;
      this.sums[index] += BigInt(sumOf(block, of.name));
      this.isUnreadable ||= !allWithin(block, of.name, BLANK, Number.MAX_VALUE);
    }
  }

  take(line: string, number: number): void {
    if (this.typeOf(line) === 'header') this.takeHeader(line, number);
    else this.takeTrailer(line, number);
  }

  private takeHeader(line: string, number: number): void {
    const { input } = this;
    const isOfAnotherFile =
      (this.details > 0 || (this.hasTrailer && this.headers === 0)) && line !== (this.frame.before ?? line);
    if (isOfAnotherFile && !input.source.fields.has('employer')) {
      const message =
        'This header differs from the first, but the records after it are taken to be of the same employer and month.';
      const fix = 'If it starts the file of another employer or month, save that part as a file of its own.';
      input.report(number, { rule: 'row-ignored', message, fix });
    }
    this.headers++;
    this.frame.before ??= line;
  }

  private countedOf({ of }: ControlTotal, index: number): bigint {
    if (of === 'count') return BigInt(this.details);
    return of === 'recordCount' ? BigInt(this.details + this.headers + 1) : this.sums[index];
  }

  private takeTrailer(line: string, number: number): void {
    for (const [index, total] of this.totals.entries()) {
      const { of, start, end } = total;
      const text = line.slice(start, end).trim();
      const words = typeof of === 'string' ? `number of ${of === 'count' ? 'details' : 'records'}` : wordsFor(of.name);
      const show = typeof of === 'string' ? String : dollars;
      const stated = typeof of !== 'string' || /^\d+$/.test(text) ? parseImpliedAmount(text, true) : undefined;
      const counted = this.countedOf(total, index);
      if (typeof stated !== 'number') {
        this.report(number, `The trailer has ${quote(text)} for the ${words}, which is not a number.`, total);
        continue;
      }
      this.surplus[index] += BigInt(stated) - counted;
      // An amount that cannot be read has its own finding.
      if (BigInt(stated) !== counted && (typeof of === 'string' || !this.isUnreadable))
        this.report(
          number,
          `The trailer gives ${show(stated)} for the ${words}, but the file has ${show(counted)}.`,
          total,
        );
    }
    this.frame.newTrailer = () => this.trailerFor(line);
    this.sums = this.totals.map(() => 0n);
    this.details = this.headers = 0;
    this.isUnreadable = false;
    this.hasTrailer = true;
  }

  private report(line: number, message: string, place?: Span): void {
    const { input } = this;
    const problem = {
      rule: 'totals-mismatch',
      message,
      fix: TRAILER_FIX,
      columns: place && formatColumns(place),
    } as const;
    if (input.context.findings.atLine(input.source, line, { ...problem, employer: input.employer }))
      input.markCutShort();
  }

  /** The trailer of a rejects file. If the input's trailer was wrong, this one is wrong by as much, so the fault stays. */
  private trailerFor(template: string): ReturnType<NonNullable<RejectsFrame['newTrailer']>> {
    const frameRecords = BigInt(this.frame.before === undefined ? 1 : 2);
    const figures = this.totals.map(
      ({ of }, index) => this.surplus[index] + (of === 'recordCount' ? frameRecords : 0n),
    );
    const add = (line: string): void => {
      for (const [index, { of }] of this.totals.entries())
        figures[index] += BigInt(typeof of === 'string' ? 1 : amountAt(line, of.name, this.columns));
    };
    const place = (line: string, { start, end }: Span, index: number): string => {
      const [sign, digits] = figures[index] < 0n ? ['-', -figures[index]] : ['', figures[index]];
      return (
        line.slice(0, start).padEnd(start) +
        sign +
        String(digits).padStart(end - start - sign.length, '0') +
        line.slice(end)
      );
    };
    return { add, text: () => this.totals.reduce(place, template) };
  }

  end(lastLine: number): void {
    if (this.totals.length > 0 && (this.details + this.headers > 0 || !this.hasTrailer))
      this.report(lastLine, 'The file ends without a trailer, so it may be cut off.');
  }
}
