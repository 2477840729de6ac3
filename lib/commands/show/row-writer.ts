// Writes rows straight into bytes. They must be those that `shownText` and the format's `line` give.

import type { Block } from '../../records/block.js';
import { runStarts } from '../../records/classes.js';
import type { Field } from '../../records/fields.js';
import type { EmployerSettings } from '../../settings/config/employer-settings.js';
import type { Settings } from '../../settings/config/settings.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { columnWriter } from './column-writers.js';
import type { DataFormat } from './data-formats.js';
import { type Piece, pieceOf, putAtEach } from './pieces.js';
import { ShownPieces } from './shown-pieces.js';

/** It works a column at a time, since such a loop is much faster than one that turns from field to field. */
export class RowWriter {
  private readonly fields: ShownPieces[];
  private readonly opening: Piece;
  private readonly closing: Piece;
  private readonly hasOwnCodes: boolean;
  private tables?: EmployerSettings['tables'];
  /** Working space, with two numbers for each row. */
  private numbers = new Int32Array(0);

  constructor(
    format: DataFormat,
    private readonly settings: Settings,
    fields: readonly Field[],
  ) {
    this.fields = fields.map((field) => new ShownPieces(format, settings, field));
    this.opening = pieceOf(format.opening);
    this.closing = pieceOf(format.closing);
    this.hasOwnCodes = settings.all.some(({ tables }) => tables.translations.size + tables.otherPayCodes.size > 0);
  }

  write(block: Block, output: ByteBuffer): void {
    const starts = runStarts(block, this.hasOwnCodes ? ['employer'] : []);
    for (const [index, from] of starts.entries()) {
      const rows = starts.length === 1 ? block : block.slice(from, starts[index + 1] ?? block.length);
      const { tables } = this.settings.of(rows.at('employer', 0));
      if (this.hasOwnCodes && tables !== this.tables) for (const field of this.fields) field.forgetCodes();
      this.tables = tables;
      this.writeRows(rows, output);
    }
  }

  private writeRows(block: Block, output: ByteBuffer): void {
    const { length } = block;
    if (this.numbers.length < 2 * length) this.numbers = new Int32Array(4 * length);
    const [places, closings] = [this.numbers.subarray(0, length).fill(0), this.numbers.subarray(length, 2 * length)];
    const writers = this.fields.map((field) => columnWriter(field, block));
    for (const writer of writers) writer.measure(places);
    const end = this.layOut(places, closings, output.length);
    output.reserve(end - output.length);
    output.length = end;
    putAtEach(output.view, places, this.opening);
    for (const writer of writers) writer.write(output.view, places);
    putAtEach(output.view, closings, this.closing);
  }

  /** Turns the length of each row's cells into the place where the row starts. Returns where the last one ends. */
  private layOut(places: Int32Array, closings: Int32Array, start: number): number {
    const { opening, closing } = this;
    let at = start;
    for (let row = 0; row < places.length; row++) {
      // The closing goes over the last cell's comma.
      closings[row] = at + opening.length + Math.max(0, places[row] - 1);
      places[row] = at;
      at = closings[row] + closing.length;
    }
    return at;
  }
}
