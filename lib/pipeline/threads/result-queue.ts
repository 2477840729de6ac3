import type { Scratch, TempFile } from '../../storage/temp-file.js';
import type { Outcome } from './messages.js';
import { SLOT_BYTES } from './output-slots.js';
import type { Thread } from './thread.js';

/** Parts with more findings than this keep their slot, so that a flood of findings stops its worker. */
const MOST_PARKED_FINDINGS = 100;

interface Part {
  outcome: Outcome;
  /** Where its bytes are in the temporary file, once it has given up its slot. */
  parked?: { position: number; lengths: number[] };
}

/** The answers to one packet. */
interface Answers {
  thread: Thread;
  rows: number;
  /** The rows that have not been counted as done yet. */
  rowsLeft: number;
  parts: Part[];
}

export interface Result {
  outcome: Outcome;
  rowsDone: number;
  release(): void;
}

/** Puts the workers' answers back into the order of their packets. */
export class ResultQueue {
  private readonly packets: Answers[] = [];
  private file?: TempFile;
  private parkedCount = 0;
  private readonly buffers: Buffer[] = [];

  constructor(private readonly scratch: Scratch) {}

  get length(): number {
    return this.packets.length;
  }

  get hasNext(): boolean {
    return this.packets[0]?.parts.length > 0;
  }

  /** The rows of the packet whose turn it is. */
  get rowsAhead(): number {
    return this.packets[0]?.rows ?? 0;
  }

  /** Returns the function that takes the packet's answers. */
  expect(thread: Thread, rows: number): (outcome: Outcome) => void {
    const parts: Part[] = [];
    this.packets.push({ thread, rows, rowsLeft: rows, parts });
    return (outcome) => void parts.push({ outcome });
  }

  /** The part whose turn it is, if it has come. */
  next(): Result | undefined {
    const [packet] = this.packets;
    const part = packet?.parts.shift();
    if (!part) return undefined;
    const { outcome, parked } = part;
    const rowsDone = outcome.isLast ? packet.rowsLeft : Math.min(packet.rowsLeft, outcome.rowsDone);
    packet.rowsLeft -= rowsDone;
    if (outcome.isLast) this.packets.shift();
    const release = parked ? this.restore(outcome, parked) : () => packet.thread.release(outcome.slot);
    return { outcome, rowsDone, release };
  }

  /** Moves the output of blocked workers to disk, so that they can go on while a large employer has its turn. */
  park(): void {
    const waiting = this.packets.slice(1).filter(({ thread }) => thread.isBlocked);
    for (const { thread, parts } of waiting) {
      for (const part of parts) {
        const { pieces, findings, slot } = part.outcome;
        if (part.parked || findings.map.length + findings.check.length > MOST_PARKED_FINDINGS) continue;
        this.file ??= this.scratch.file();
        part.parked = { position: this.file.size, lengths: pieces.map(({ bytes }) => bytes.length) };
        for (const piece of pieces) {
          this.file.append(piece.bytes);
          piece.bytes = new Uint8Array(0);
        }
        this.parkedCount++;
        thread.release(slot);
      }
    }
  }

  /** Reads a part's bytes back, and returns the function that frees their memory. */
  private restore({ pieces }: Outcome, { position, lengths }: NonNullable<Part['parked']>): () => void {
    const size = lengths.reduce((sum, length) => sum + length, 0);
    const used = this.buffers.pop();
    const buffer = used && used.length >= size ? used : Buffer.allocUnsafeSlow(Math.max(size, SLOT_BYTES));
    this.file?.read(buffer.subarray(0, size), position);
    let end = 0;
    for (const [index, piece] of pieces.entries()) {
      piece.bytes = buffer.subarray(end, end + lengths[index]);
      end += lengths[index];
    }
    if (--this.parkedCount === 0) {
      this.file?.close();
      this.file = undefined;
    }
    return () => void this.buffers.push(buffer);
  }
}
