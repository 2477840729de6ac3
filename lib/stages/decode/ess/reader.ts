import { inOneAllocation } from '../../../records/arena.js';
import { Block } from '../../../records/block.js';
import { type Bytes, bytesOf } from '../../../records/bytes.js';
import { fillRuns } from '../../../records/classes.js';
import { type ColumnName, HEADER, RAW } from '../../../records/column-names.js';
import { endsWithLineEnd, type Lines, lineAt, rewriteLines } from '../../../records/lines.js';
import { originOf } from '../../../records/sources.js';
import { type FileLayout, holdsValue, type LayoutField } from '../../../settings/spec/layout.js';
import { essParser } from '../../../settings/spec/parse-ess-value.js';
import { INVALID, isValue } from '../../../values/cell.js';
import { isIssuableSsn } from '../../../values/identity.js';
import { type Cells, cellAt, fixedCells } from '../cells/cells.js';
import { digitsReader, type FastReader, readPointed } from '../cells/fast-numbers.js';
import { type BadCell, FieldReader } from '../cells/field-reader.js';
import { blankOut, type FormatReader, type Input } from '../input.js';
import { EssStructure, type OpenBatch } from './structure.js';

const DETAIL = 'D'.charCodeAt(0);

function fastReaderOf(field: LayoutField): FastReader | undefined {
  if (field.type === 'ssn') return digitsReader(9, 9);
  if (field.type !== 'amount') return undefined;
  return field.impliedDecimals ? digitsReader(1) : readPointed;
}

// A plain loop, because the `map` of a typed array is several times slower.
function pick(values: Int32Array, indexes: Int32Array): Int32Array {
  const picked = new Int32Array(indexes.length);
  for (let row = 0; row < picked.length; row++) picked[row] = values[indexes[row]];
  return picked;
}

/** The details among some lines. */
interface Details {
  /** Which lines they are. */
  indexes: Int32Array;
  /** The batches that they belong to, each with its first row. */
  batches: [firstRow: number, batch: OpenBatch][];
  broken: number[];
}

/** Reads an ESS file into rows that each carry the values of their header. */
export class EssReader implements FormatReader {
  private readonly structure: EssStructure;
  private readonly readers: (FieldReader | undefined)[];
  private last?: Lines;

  constructor(
    private readonly input: Input,
    private readonly layout: FileLayout,
  ) {
    this.structure = new EssStructure(input, layout);
    this.readers = layout.detail.fields.map((field) => {
      const isRead = field.type === 'sign' || (holdsValue(field) && field.type !== 'text');
      return isRead ? new FieldReader(field, essParser(field, layout), fastReaderOf(field)) : undefined;
    });
  }

  push(given: Lines): Block[] {
    if (!this.last) this.checkEncoding(given);
    this.last = given;
    const lines = this.input.isChecking ? given : this.repairPadding(given);
    const source = bytesOf(lines.text);
    const details = this.findDetails(lines, source);
    const rows = details.indexes.length;
    return rows > 0 ? [inOneAllocation(rows, () => this.build(lines, source, details))] : [];
  }

  end(): Block[] {
    const { last } = this;
    const hasLineEnd = last && (endsWithLineEnd(last) || lineAt(last, last.starts.length - 1).trim() === '');
    this.structure.end(hasLineEnd ? 'A line end' : last?.facts.hasEndMark ? 'An end-of-file mark' : undefined);
    return [];
  }

  private checkEncoding({ facts: { encoding, hasByteOrderMark } }: Lines): void {
    if (!this.input.isChecking) return;
    const fix = 'Repair it with rsa-ess convert FILE -o NEW (rsa-ess enroll for an Enrollment file).';
    const report = (message: string): boolean => this.input.report(1, { rule: 'encoding', message, fix });
    if (encoding.startsWith('utf-16')) report("The file is UTF-16, as PowerShell's > writes it, and not plain ASCII.");
    else if (encoding === 'ebcdic') report('The file is EBCDIC, and not plain ASCII.');
    else if (hasByteOrderMark) report('The file starts with a UTF-8 byte order mark.');
  }

  /** Editors trim the spaces that end a record whose last fields are optional. */
  private repairPadding(lines: Lines): Lines {
    const { fields, length } = this.layout.detail;
    const lastRequired = fields.findLast(({ required }) => required);
    const least = lastRequired?.type === 'text' ? lastRequired.start + 1 : (lastRequired?.end ?? length);
    const isTrimmed = (size: number): boolean => size >= least && size < length;
    if (this.layout.delimiter || least === length) return lines;
    if (!lines.ends.some((end, index) => isTrimmed(end - lines.starts[index]))) return lines;
    return rewriteLines(lines, (line) => (line[0] === 'D' && isTrimmed(line.length) ? line.padEnd(length) : line));
  }

  private findDetails(lines: Lines, { bytes }: Bytes): Details {
    const { structure, layout } = this;
    const { starts, ends, firstLine } = lines;
    const shortest = layout.delimiter ? Number.POSITIVE_INFINITY : layout.detail.length;
    const longest = layout.kind === 'enrollment' ? Number.POSITIVE_INFINITY : shortest;
    const details: Details = { indexes: new Int32Array(starts.length), batches: [], broken: [] };
    const { indexes } = details;
    let count = 0;
    for (let index = 0; index < starts.length; ) {
      const firstRow = count;
      if (structure.expectsDetail) {
        for (; index < starts.length && bytes[starts[index]] === DETAIL; index++) {
          const length = ends[index] - starts[index];
          if (length < shortest || length > longest) break;
          indexes[count++] = index;
        }
      }
      if (count > firstRow) structure.fittingDetails(count - firstRow, firstLine + index - 1);
      else {
        const taken = structure.take(lineAt(lines, index), firstLine + index);
        if (taken === 'broken') details.broken.push(count);
        if (taken) indexes[count++] = index;
        index++;
      }
      if (count > firstRow && details.batches.at(-1)?.[1] !== structure.open)
        details.batches.push([firstRow, structure.open as OpenBatch]);
    }
    return { ...details, indexes: indexes.subarray(0, count) };
  }

  /** The cells of each field, and last those of whatever follows the last field. */
  private locate(lines: Lines, source: Bytes, indexes: Int32Array): Cells[] {
    const { delimiter, detail } = this.layout;
    const isAll = indexes.length === lines.starts.length;
    const starts = isAll ? lines.starts : pick(lines.starts, indexes);
    const ends = isAll ? lines.ends : pick(lines.ends, indexes);
    const base = { source, count: indexes.length, toShift: 0 };
    const between = (from: Int32Array, to: Int32Array, fromShift = 0): Cells => ({ ...base, from, to, fromShift });
    if (!delimiter)
      return [...detail.fields.map((field) => fixedCells(source, starts, field)), between(starts, ends, detail.length)];
    const code = delimiter.charCodeAt(0);
    let from = starts;
    const cells = detail.fields.map(() => {
      const to = from.map((start, row) => {
        let at = start;
        while (at < ends[row] && source.bytes[at] !== code) at++;
        return at;
      });
      const field = between(from, to);
      from = to.map((at, row) => Math.min(at + 1, ends[row]));
      return field;
    });
    return [...cells, between(from, ends)];
  }

  private build(lines: Lines, source: Bytes, { indexes, batches, broken }: Details): Block {
    const { input, layout } = this;
    const block = new Block(layout.kind, indexes.length);
    input.place(block, lines.firstLine, 0, indexes);
    const starts = batches.map(([firstRow]) => firstRow);
    const spreadBatches = (name: ColumnName, valueIn: (batch: OpenBatch) => number): void => {
      const values = batches.map(([, batch]) => valueIn(batch));
      block.set(name, fillRuns(block.length, starts, values));
    };
    spreadBatches(HEADER, ({ line }) => originOf(input.sourceId, line));
    for (const { name } of layout.batchFields) spreadBatches(name, ({ values }) => values.get(name) ?? INVALID);

    const bad: BadCell[] = [];
    const cells = this.locate(lines, source, indexes);
    for (const [index, field] of layout.detail.fields.entries()) {
      const reader = this.readers[index];
      const padding = field.alignRight ? /^ +/ : / +$/;
      if (reader) block.set(field.name, reader.read(cells[index], bad));
      else if (field.type === 'text')
        block.setTexts(field.name, (row) => cellAt(cells[index], row).replace(padding, ''));
    }
    if (layout.kind === 'enrollment') block.setTexts('tail', (row) => cellAt(cells[cells.length - 1], row));
    input.keepLines(block, (row) => lineAt(lines, indexes[row]));
    if (broken.length > 0) this.blankBroken(block, broken);
    input.reportCells(block, bad);
    input.applySigns(block, layout.detail.fields);
    return block;
  }

  /** The SSN of a broken line is kept if it can be read, so that its member does not count as missing too. */
  private blankBroken(block: Block, broken: readonly number[]): void {
    const fields = this.readers.flatMap((reader) => (reader && reader.field.type !== 'ssn' ? [reader.field] : []));
    blankOut(block, broken, fields);
    for (const row of broken)
      if (isValue(block.at('ssn', row)) && !isIssuableSsn(block.at('ssn', row))) block.put('ssn', row, INVALID);
    for (const [name, texts] of block.texts)
      for (const row of name === RAW ? [] : broken) texts[row] = name === 'tail' ? '' : '?';
  }
}
