// Fills the output with copies of the first record, then writes only the columns that vary, one at a time.

import { briefly } from '../../records/arena.js';
import type { Block } from '../../records/block.js';
import { classify, idsOf } from '../../records/classes.js';
import { allWithin } from '../../records/columns.js';
import type { FileLayout, LayoutField } from '../../settings/spec/layout.js';
import { asFourDigits, LARGEST_INT, writeDigits } from '../../values/digits.js';
import { columnOf, renderField, renderRecord } from './render.js';

const POINT = 0x2e;
/** So many records stay in the processor's nearest cache while one field after another is written to them. */
const STRIP_ROWS = 192;

/** Writes one field of some records. */
type FieldWriter = (from: number, to: number) => void;

/** Where one field lies in the records of a buffer. */
interface FieldPlace {
  view: DataView;
  /** Its start in the first record, and the distance from each record to the next. */
  first: number;
  stride: number;
  width: number;
}

// Every record starts as a copy of the first. So these two write the last eight bytes of a number, and its leading
// digits only if they differ from the first record's. They work out both words before they store one, which is faster.

function writeNumbers({ view, first, stride, width }: FieldPlace, cells: Float64Array, from: number, to: number): void {
  const firstLeading = (Math.abs(cells[0]) / 100_000_000) | 0;
  for (let row = from, end = first + from * stride + width; row < to; row++, end += stride) {
    const number = Math.abs(cells[row]) | 0;
    if (width < 8) {
      writeDigits(view, end, width, number);
      continue;
    }
    const leading = (number / 100_000_000) | 0;
    const high = (number / 10_000) | 0;
    const before = asFourDigits(high - leading * 10_000);
    const last = asFourDigits(number - high * 10_000);
    view.setInt32(end - 8, before, true);
    view.setInt32(end - 4, last, true);
    if (leading !== firstLeading) writeDigits(view, end - 8, width - 8, leading);
  }
}

function writePointed({ view, first, stride, width }: FieldPlace, cells: Float64Array, from: number, to: number): void {
  const written = cells[0];
  const firstLeading = (Math.abs(written) / 10_000_000) | 0;
  for (let row = from, end = first + from * stride + width; row < to; row++, end += stride) {
    // Amounts such as RSA-1 are zero in most rows.
    if (cells[row] === written) continue;
    const cents = Math.abs(cells[row]) | 0;
    const leading = (cents / 10_000_000) | 0;
    const tens = (cents / 1000) | 0;
    const before = asFourDigits(tens - leading * 10_000);
    const last = asFourDigits(cents - tens * 1000);
    view.setInt32(end - 4, (last & 0xffff0000) | (POINT << 8) | ((last >>> 8) & 0xff), true);
    if (width < 8) {
      writeDigits(view, end - 4, width - 4, tens);
      continue;
    }
    view.setInt32(end - 8, before, true);
    if (leading !== firstLeading) writeDigits(view, end - 8, width - 8, leading);
  }
}

/** Copies the text of each row's class, four bytes at a time. The first class is in every record already. */
function writeTexts(
  { view, first, stride, width }: FieldPlace,
  texts: DataView,
  ids: Int32Array,
  from: number,
  to: number,
): void {
  for (let row = from, at = first + from * stride; row < to; row++, at += stride) {
    if (ids[row] === 0) continue;
    const text = ids[row] * width;
    if (width < 4) {
      for (let index = 0; index < width; index++) view.setUint8(at + index, texts.getUint8(text + index));
      continue;
    }
    const last = texts.getInt32(text + width - 4, true);
    for (let index = 0; index < width - 4; index += 4)
      view.setInt32(at + index, texts.getInt32(text + index, true), true);
    view.setInt32(at + width - 4, last, true);
  }
}

function writeSigns(
  { view, first, stride }: FieldPlace,
  cells: Float64Array,
  layout: FileLayout,
  from: number,
  to: number,
): void {
  const [up, down] = [layout.increase.charCodeAt(0), layout.decrease.charCodeAt(0)];
  for (let row = from, at = first + from * stride; row < to; row++, at += stride)
    view.setUint8(at, cells[row] < 0 ? down : up);
}

function renderedWriter(place: FieldPlace, block: Block, field: LayoutField, layout: FileLayout): FieldWriter {
  const classes = classify(block, [columnOf(field)]);
  const ids = idsOf(classes, block.length);
  const texts = Buffer.from(classes.firstRows.map((row) => renderField(field, block, row, layout)).join(''), 'latin1');
  const view = new DataView(texts.buffer, texts.byteOffset, texts.length);
  return (from, to) => writeTexts(place, view, ids, from, to);
}

/** A text to put before a row. */
export interface Break {
  row: number;
  text: string;
}

export function writeDetailsSlowly(block: Block, layout: FileLayout, breaks: readonly Break[] = []): Buffer {
  let text = '';
  for (let row = 0, next = 0; row < block.length; row++) {
    if (breaks[next]?.row === row) text += breaks[next++].text;
    text += layout.lineEnd + renderRecord(layout.detail, block, row, layout);
  }
  return Buffer.from(text, 'latin1');
}

/** Each detail with a line end before it, and the breaks between them. Every value must fit its field. */
export function writeDetails(
  block: Block,
  layout: FileLayout,
  allocate: (size: number) => Buffer,
  breaks: readonly Break[] = [],
): Buffer {
  if (layout.delimiter || block.texts.get('tail')?.some(Boolean)) return writeDetailsSlowly(block, layout, breaks);
  const stride = layout.lineEnd.length + layout.detail.length;
  // The details are written at even distances at the end, and then moved forward to make room for the breaks.
  const room = breaks.reduce((sum, { text }) => sum + text.length, 0);
  const bytes = allocate(room + stride * block.length);
  briefly(() => writeColumns(block, layout, bytes.subarray(room)));
  let [end, done] = [0, 0];
  for (const { row, text } of breaks) {
    bytes.copyWithin(end, room + done * stride, room + row * stride);
    end += (row - done) * stride;
    for (let at = 0; at < text.length; at++) bytes[end++] = text.charCodeAt(at);
    done = row;
  }
  return bytes;
}

/** Undefined if the field is the same in every record. */
function writerOf(place: FieldPlace, block: Block, field: LayoutField, layout: FileLayout): FieldWriter | undefined {
  const { type, width } = field;
  const cells = block.column(columnOf(field));
  if (typeof cells === 'number') return undefined;
  if (type === 'sign' && allWithin(block, columnOf(field), 0, LARGEST_INT)) return undefined;
  const isPlainNumber =
    (type === 'amount' && field.padding === '0') || (type === 'ssn' && width === 9) || (type === 'sign' && width === 1);
  if (!isPlainNumber || !allWithin(block, columnOf(field), -LARGEST_INT, LARGEST_INT))
    return renderedWriter(place, block, field, layout);
  if (type === 'sign') return (from, to) => writeSigns(place, cells, layout, from, to);
  const write = type === 'ssn' || field.impliedDecimals ? writeNumbers : writePointed;
  return (from, to) => write(place, cells, from, to);
}

function writeColumns(block: Block, layout: FileLayout, bytes: Buffer): void {
  const stride = layout.lineEnd.length + layout.detail.length;
  bytes.fill(layout.lineEnd + renderRecord(layout.detail, block, 0, layout), 'latin1');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const writers: FieldWriter[] = [];
  for (const field of layout.detail.fields) {
    const first = layout.lineEnd.length + field.start;
    if (field.type === 'text' && block.texts.has(field.name)) {
      for (let row = 1; row < block.length; row++)
        bytes.write(renderField(field, block, row, layout), first + row * stride, 'latin1');
    }
    const writer = writerOf({ view, first, stride, width: field.width }, block, field, layout);
    if (writer) writers.push(writer);
  }
  for (let from = 1; from < block.length; from += STRIP_ROWS) {
    const to = Math.min(block.length, from + STRIP_ROWS);
    for (const write of writers) write(from, to);
  }
}
