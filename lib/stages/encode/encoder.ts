import type { Block } from '../../records/block.js';
import { areEqual } from '../../records/cells-map.js';
import { batchStarts } from '../../records/classes.js';
import { FAULTY, HEADER } from '../../records/column-names.js';
import type { FileKind } from '../../records/fields.js';
import type { FileLayout, LayoutField, RecordLayout } from '../../settings/spec/layout.js';
import { UsageError } from '../../values/errors.js';
import type { Context } from '../context.js';
import { checkFit } from '../shared/fit.js';
import { cellToText } from '../shared/plain-records.js';
import { writeDetails } from './detail-writer.js';
import { columnOf, renderField } from './render.js';

/** What goes around the details of a batch. */
interface Frame {
  /** Equal for all the pieces of one batch. */
  key: number[];
  header: string;
  footer: string;
  lineEnd: string;
  /** For a file of its own, if the encoder separates batches. */
  name?: string;
}

/** Details, each with a line end before it, and the footers and headers between them. */
export interface Piece {
  /** The batches of its first and its last detail. */
  first: Frame;
  last: Frame;
  bytes: Uint8Array;
}

interface EncoderOptions {
  /** Go on after an error, as long as the rows that arrive are those of clean batches. */
  keepGoing?: boolean;
  /** Put no two batches into one piece. */
  separatesBatches?: boolean;
  /** May hand out the same memory again once the piece before has been used. */
  allocate?: (size: number) => Buffer;
}

/** Hands out the same memory each time, for bytes that are written before the next are made. */
export function reusedBuffer(): (size: number) => Buffer {
  let buffer = Buffer.alloc(0);
  return (size) => {
    if (buffer.length < size) buffer = Buffer.allocUnsafeSlow(size * 2);
    return buffer.subarray(0, size);
  };
}

/** Blocks to the bytes of their batches. It stops at the first error. */
export class Encoder {
  /** True once rows have been left out because of an error. */
  hasStopped = false;
  private kind?: FileKind;
  private readonly lastTexts = new Map<LayoutField, { cell: number; text: string }>();

  constructor(
    private readonly context: Context,
    private readonly options: EncoderOptions = {},
  ) {}

  *push(block: Block): Generator<Piece> {
    const { context } = this;
    const { keepGoing, separatesBatches, allocate = Buffer.allocUnsafe } = this.options;
    if (block.length === 0) return;
    this.kind ??= block.kind;
    if (block.kind !== this.kind) throw new UsageError('One ESS file cannot hold both contributions and enrollments.');
    if (!block.passed.checker) {
      checkFit(context, block);
      context.coverage.uncheckedRecords += block.length;
    }
    this.hasStopped ||= context.faults.firstError !== undefined && !(keepGoing && block.passed.cleanBatchFilter);
    if (this.hasStopped) return;
    if (block.has(FAULTY) && block.cells(FAULTY).includes(1))
      throw new Error('A faulty row has reached the encoder without a finding.');
    const layout = context.spec.layouts[block.kind];
    const starts = batchStarts(block, layout.batchKey);
    const frames = starts.map((row) => this.frameOf(block, row, layout));
    if (separatesBatches) {
      for (const [index, frame] of frames.entries()) {
        const rows = starts.length === 1 ? block : block.slice(starts[index], starts[index + 1] ?? block.length);
        yield { first: frame, last: frame, bytes: writeDetails(rows, layout, allocate) };
      }
      return;
    }
    const breaks = frames
      .slice(1)
      .map((frame, index) => ({ row: starts[index + 1], text: between(frames[index], frame) }));
    yield { first: frames[0], last: frames[frames.length - 1], bytes: writeDetails(block, layout, allocate, breaks) };
  }

  private frameOf(block: Block, row: number, layout: FileLayout): Frame {
    return {
      key: block.valuesAt(row, [HEADER, ...layout.batchKey]),
      header: this.render(layout.header, block, row, layout),
      footer: this.render(layout.footer, block, row, layout),
      lineEnd: layout.lineEnd,
      name: this.options.separatesBatches ? this.fileNameOf(block, row, layout) : undefined,
    };
  }

  /** Gives the same text as `renderRecord`, but reuses each field that has not changed since the last call. */
  private render(record: RecordLayout, block: Block, row: number, layout: FileLayout): string {
    let line: string | undefined;
    for (const field of record.fields) {
      const cell = field.type === 'text' ? Number.NaN : block.at(columnOf(field), row);
      let last = this.lastTexts.get(field);
      if (last?.cell !== cell) {
        last = { cell, text: renderField(field, block, row, layout) };
        this.lastTexts.set(field, last);
      }
      line = line === undefined ? last.text : line + (layout.delimiter ?? '') + last.text;
    }
    return line ?? '';
  }

  private fileNameOf(block: Block, row: number, layout: FileLayout): string {
    const parts = layout.batchFields.map((field) => {
      const cell = block.at(field.name, row);
      return field.type === 'code'
        ? this.context.spec.nameOf(field.name, cell)
        : cellToText(field, cell, layout.codeBook);
    });
    return `${[...parts, ...(layout.kind === 'enrollment' ? ['enrollment'] : [])].join('_').replace(/[^\w-]/g, '-')}.txt`;
  }
}

function between(before: Frame, after: Frame): string {
  return before.lineEnd + before.footer + after.lineEnd + after.header;
}

/** Joins pieces into one file. A footer goes out only with the next header, so a stream that stops is never valid. */
export class Framer {
  private open?: Frame;

  /** What comes before a piece. It is empty if the piece goes on with the open batch. */
  opening({ first, last }: Piece): string {
    const { open } = this;
    this.open = last;
    if (!open) return first.header;
    return areEqual(open.key, first.key) ? '' : between(open, first);
  }

  /** What ends the file. */
  closing(): string {
    return this.open ? this.open.lineEnd + this.open.footer : '';
  }
}
