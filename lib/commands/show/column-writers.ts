// Each writer takes one column of a block twice: to measure its cells, and then to put them in their places.

import type { Block } from '../../records/block.js';
import { asFourDigits, LARGEST_INT, writeDigits } from '../../values/digits.js';
import { SHORT_SSN } from '../../values/identity.js';
import { NOTHING, type Piece, putAtEach, putPiece } from './pieces.js';
import type { ShownPieces } from './shown-pieces.js';

interface ColumnWriter {
  /** Adds the length of each row's cell. */
  measure(lengths: Int32Array): void;
  /** Puts each row's cell at its place, and moves that on. */
  write(view: DataView, places: Int32Array): void;
}

const [MINUS, POINT] = [0x2d, 0x2e];
const [SSN_DIGITS, PID_DIGITS] = [9, 8];
/** No format guards, quotes or escapes such a text. */
const HARMLESS = /^\w(?:[\w .'-]*[\w.])?$/;

function addToEach(lengths: Int32Array, length: number): void {
  for (let row = 0; row < lengths.length; row++) lengths[row] += length;
}

class Constant implements ColumnWriter {
  constructor(private readonly piece: Piece) {}

  measure(lengths: Int32Array): void {
    addToEach(lengths, this.piece.length);
  }

  write(view: DataView, places: Int32Array): void {
    putAtEach(view, places, this.piece);
  }
}

/** Any column but text. It suits those of few values, such as codes and dates. */
class Repeating implements ColumnWriter {
  private readonly pieces: Piece[];

  constructor(
    private readonly shown: ShownPieces,
    private readonly block: Block,
  ) {
    this.pieces = new Array<Piece>(block.length);
  }

  measure(lengths: Int32Array): void {
    const { shown, block, pieces } = this;
    const cells = block.cells(shown.field.name);
    let piece = NOTHING;
    for (let row = 0; row < lengths.length; row++) {
      if (row === 0 || cells[row] !== cells[row - 1]) piece = shown.of(cells[row], block, row);
      pieces[row] = piece;
      lengths[row] += piece.length;
    }
  }

  write(view: DataView, places: Int32Array): void {
    const { pieces } = this;
    for (let row = 0; row < places.length; row++) places[row] = putPiece(view, places[row], pieces[row]);
  }
}

/** How many digits an amount has before its last dollar digit. It has no branch, since amounts vary too much to predict one. */
function leadingDigits(cents: number): number {
  const small =
    ((999 - cents) >>> 31) + ((9_999 - cents) >>> 31) + ((99_999 - cents) >>> 31) + ((999_999 - cents) >>> 31);
  return small + ((9_999_999 - cents) >>> 31) + ((99_999_999 - cents) >>> 31) + ((999_999_999 - cents) >>> 31);
}

function putAmount(view: DataView, start: number, amount: number): number {
  let at = start;
  if (amount < 0) view.setUint8(at++, MINUS);
  const cents = Math.abs(amount) | 0;
  const tens = (cents / 1000) | 0;
  const width = leadingDigits(cents);
  // What a whole word writes past the leading digits is covered by the last four bytes.
  if (width <= 4) view.setInt32(at, asFourDigits(tens) >>> (32 - 8 * width), true);
  else writeDigits(view, at + width, width, tens);
  const last = asFourDigits(cents - tens * 1000);
  view.setInt32(at + width, (last & 0xffff0000) | (POINT << 8) | ((last >>> 8) & 0xff), true);
  return at + width + 4;
}

/** Amounts, or numbers of a fixed `width`. Blank, invalid and very large cells are left to the plain code. */
class Numbers implements ColumnWriter {
  private readonly cells: Float64Array;
  private readonly least: number;

  constructor(
    private readonly shown: ShownPieces,
    private readonly block: Block,
    private readonly most: number,
    private readonly width = 0,
  ) {
    this.cells = block.cells(shown.field.name);
    this.least = width > 0 ? 0 : -most;
  }

  measure(lengths: Int32Array): void {
    const { shown, block, cells, least, most, width } = this;
    const around = shown.before.length + shown.after.length;
    for (let row = 0; row < lengths.length; row++) {
      const cell = cells[row];
      if (cell < least || cell > most) lengths[row] += shown.of(cell, block, row).length;
      else if (width > 0) lengths[row] += around + width;
      else lengths[row] += around + ((cell | 0) >>> 31) + leadingDigits(Math.abs(cell) | 0) + 4;
    }
  }

  write(view: DataView, places: Int32Array): void {
    const { shown, block, cells, least, most, width } = this;
    const { before, after } = shown;
    for (let row = 0; row < places.length; row++) {
      const cell = cells[row];
      if (cell < least || cell > most) {
        places[row] = putPiece(view, places[row], shown.of(cell, block, row));
        continue;
      }
      const start = before.length > 0 ? putPiece(view, places[row], before) : places[row];
      if (width > 0) writeDigits(view, start + width, width, cell | 0);
      places[row] = putPiece(view, width > 0 ? start + width : putAmount(view, start, cell | 0), after);
    }
  }
}

class Texts implements ColumnWriter {
  /** Undefined for a text that is written as it is. */
  private readonly pieces: (Piece | undefined)[];

  constructor(
    private readonly shown: ShownPieces,
    block: Block,
    private readonly texts: readonly string[],
  ) {
    this.pieces = texts.map((text, row) =>
      text === '' ? shown.blank : HARMLESS.test(text) ? undefined : shown.make(block, row),
    );
  }

  measure(lengths: Int32Array): void {
    const { shown, texts, pieces } = this;
    const around = shown.before.length + shown.after.length;
    for (let row = 0; row < lengths.length; row++) lengths[row] += pieces[row]?.length ?? around + texts[row].length;
  }

  write(view: DataView, places: Int32Array): void {
    const { shown, texts, pieces } = this;
    for (let row = 0; row < places.length; row++) {
      const piece = pieces[row];
      let at = putPiece(view, places[row], piece ?? shown.before);
      if (!piece) {
        const text = texts[row];
        for (let index = 0; index < text.length; index++) view.setUint8(at++, text.charCodeAt(index));
        at = putPiece(view, at, shown.after);
      }
      places[row] = at;
    }
  }
}

export function columnWriter(shown: ShownPieces, block: Block): ColumnWriter {
  const { name, type } = shown.field;
  if (type === 'text') {
    const texts = block.texts.get(name);
    return texts ? new Texts(shown, block, texts) : new Constant(shown.blank);
  }
  const column = block.column(name);
  if (typeof column === 'number') return new Constant(shown.of(column, block, 0));
  if (type === 'amount') return new Numbers(shown, block, LARGEST_INT);
  if (type === 'ssn') return new Numbers(shown, block, SHORT_SSN - 1, SSN_DIGITS);
  return type === 'pid' ? new Numbers(shown, block, 10 ** PID_DIGITS - 1, PID_DIGITS) : new Repeating(shown, block);
}
