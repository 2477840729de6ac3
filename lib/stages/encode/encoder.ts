import { type Block, FAULTY, HEADER } from '../../records/block.js';
import { runsOf } from '../../records/classes.js';
import type { FileKind } from '../../records/fields.js';
import type { FileLayout } from '../../settings/spec/layout.js';
import { UsageError } from '../../values/errors.js';
import type { Context } from '../context.js';
import { checkFit } from '../shared/fit.js';
import { cellToText } from '../shared/plain-records.js';
import { writeDetails } from './detail-writer.js';
import { renderRecord } from './render.js';

/** What goes around the details of a batch. */
export interface Frame {
  /** Equal for all the pieces of one batch. */
  key: string;
  header: string;
  footer: string;
  lineEnd: string;
  /** For a file of its own. */
  name: string;
}

/** Details, each with a line end before it. */
export interface Piece {
  /** Set when they start a batch. */
  frame?: Frame;
  bytes: Uint8Array;
}

export interface EncoderOptions {
  /** Go on after an error, as long as the rows that arrive are those of clean batches. */
  keepGoing?: boolean;
  /** May hand out the same memory again once the piece before has been used. */
  allocate?: (size: number) => Buffer;
}

/** Blocks to the bytes of their batches. It stops at the first error. */
export class Encoder {
  /** It has left out rows because of an error. */
  hasStopped = false;
  private batchKey = '';
  private kind?: FileKind;

  constructor(
    private readonly context: Context,
    private readonly options: EncoderOptions = {},
  ) {}

  *push(block: Block): Generator<Piece> {
    const { context } = this;
    const { keepGoing, allocate = Buffer.allocUnsafe } = this.options;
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
    const names = [HEADER, ...layout.batchKey] as const;
    for (const run of runsOf(block, names)) {
      const key = run.valuesAt(0, names).join();
      const frame = key === this.batchKey ? undefined : this.frameOf(run, layout, key);
      this.batchKey = key;
      yield { frame, bytes: writeDetails(run, layout, allocate) };
    }
  }

  /** Takes a piece that another encoder made, such as a worker's. It joins the open batch if it belongs there. */
  continueWith({ frame, bytes }: Piece): Piece {
    if (!frame || frame.key === this.batchKey) return { bytes };
    this.batchKey = frame.key;
    return { frame, bytes };
  }

  private frameOf(block: Block, layout: FileLayout, key: string): Frame {
    const parts = layout.batchFields.map((field) => {
      const cell = block.at(field.name, 0);
      return field.type === 'code'
        ? this.context.spec.nameOf(field.name, cell)
        : cellToText(field, cell, layout.codeBook);
    });
    return {
      key,
      header: renderRecord(layout.header, block, 0, layout),
      footer: renderRecord(layout.footer, block, 0, layout),
      lineEnd: layout.lineEnd,
      name: `${[...parts, ...(layout.kind === 'enrollment' ? ['enrollment'] : [])].join('_').replace(/[^\w-]/g, '-')}.txt`,
    };
  }
}

/** Joins batches into one file. A footer goes out only with the next header, so a stream that stops is never valid. */
export class Framer {
  private open?: Frame;

  /** What comes before a batch's first detail. */
  opening(frame: Frame): Buffer {
    const text = this.open ? `${this.closing()}${frame.lineEnd}${frame.header}` : frame.header;
    this.open = frame;
    return Buffer.from(text, 'latin1');
  }

  /** What ends the file. */
  closing(): string {
    return this.open ? this.open.lineEnd + this.open.footer : '';
  }
}
