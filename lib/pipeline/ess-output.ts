import { areEqual } from '../records/cells-map.js';
import { Framer, type Piece } from '../stages/encode/encoder.js';
import type { StagedFolder } from '../storage/outputs/outputs.js';
import type { Sink } from '../storage/outputs/sink.js';

/** Where the batches of a run go. Until `finish`, nothing in it can pass for a whole file. */
export interface EssOutput extends Omit<Sink, 'write'> {
  write(piece: Piece): Promise<void> | void;
  /** Whether each piece must be of one batch. */
  readonly separatesBatches: boolean;
  readonly isFinished: boolean;
  /** Writes the last footers. */
  finish(): Promise<void> | void;
}

export class OneFile implements EssOutput {
  readonly keepsBytes: boolean;
  readonly isStaged: boolean;
  readonly separatesBatches = false;
  isFinished = false;
  private readonly framer = new Framer();

  constructor(private readonly sink: Sink) {
    this.keepsBytes = sink.keepsBytes;
    this.isStaged = sink.isStaged;
  }

  async write(piece: Piece): Promise<void> {
    const opening = this.framer.opening(piece);
    if (opening) await this.sink.write(Buffer.from(opening, 'latin1'));
    await this.sink.write(piece.bytes);
  }

  finish(): Promise<void> | void {
    this.isFinished = true;
    return this.sink.write(Buffer.from(this.framer.closing(), 'latin1'));
  }
}

export class FileForEachBatch implements EssOutput {
  readonly keepsBytes = false;
  readonly isStaged = true;
  isFinished = false;
  readonly separatesBatches = true;
  private openKey: number[] = [];
  private readonly footers: string[] = [];

  constructor(private readonly folder: StagedFolder) {}

  write({ first: frame, bytes }: Piece): void {
    if (!areEqual(frame.key, this.openKey)) {
      this.openKey = frame.key;
      this.folder.add(frame.name ?? '').write(Buffer.from(frame.header, 'latin1'));
      this.footers.push(frame.lineEnd + frame.footer);
    }
    this.folder.files.at(-1)?.write(bytes);
  }

  finish(): void {
    this.isFinished = true;
    for (const [index, file] of this.folder.files.entries()) {
      file.write(Buffer.from(this.footers[index], 'latin1'));
      file.close();
    }
  }
}
