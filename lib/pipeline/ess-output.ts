import { mkdirSync, rmdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Framer, type Piece } from '../stages/encode/encoder.js';
import type { Claims, Sink } from '../storage/sinks.js';
import { StagedFile } from '../storage/sinks.js';
import { attempt } from '../values/errors.js';

/** Where the batches of a run go. Until `finish`, nothing in it can pass for a whole file. */
export interface EssOutput extends Omit<Sink, 'write' | 'discard'> {
  write(piece: Piece): Promise<void> | void;
  readonly isFinished: boolean;
  /** Writes the last footers. */
  finish(): Promise<void> | void;
}

export class OneFile implements EssOutput {
  readonly keepsBytes: boolean;
  readonly isStaged: boolean;
  isFinished = false;
  private readonly framer = new Framer();

  constructor(private readonly sink: Sink) {
    this.keepsBytes = sink.keepsBytes;
    this.isStaged = sink.isStaged;
  }

  async write({ frame, bytes }: Piece): Promise<void> {
    if (frame) await this.sink.write(this.framer.opening(frame));
    await this.sink.write(bytes);
  }

  finish(): Promise<void> | void {
    this.isFinished = true;
    return this.sink.write(Buffer.from(this.framer.closing(), 'latin1'));
  }

  commit(): void {
    this.sink.commit();
  }
}

/** Files that appear together in a folder, which is made if need be and removed again if they never do. */
export class StagedFolder {
  readonly files: StagedFile[] = [];
  private firstMade?: string;

  constructor(
    private readonly path: string,
    private readonly claims: Claims,
  ) {
    this.firstMade = attempt(`write to ${path}`, () => mkdirSync(resolve(path), { recursive: true }));
  }

  /** Closes the file before, so that thousands need no more descriptors than one. */
  add(name: string): StagedFile {
    const path = join(this.path, name);
    this.claims.writes(path);
    this.files.at(-1)?.close();
    const file = new StagedFile(path);
    this.files.push(file);
    return file;
  }

  commit(): void {
    for (const file of this.files) file.commit();
    this.firstMade = undefined;
  }

  discard(): void {
    for (const file of this.files) file.discard();
    try {
      for (let path = resolve(this.path); this.firstMade && path.length >= this.firstMade.length; path = dirname(path))
        rmdirSync(path);
    } catch {
      // Someone else has put a file there since.
    }
    this.firstMade = undefined;
  }
}

export class FileForEachBatch implements EssOutput {
  readonly keepsBytes = false;
  readonly isStaged = true;
  isFinished = false;
  private readonly footers: string[] = [];

  constructor(private readonly folder: StagedFolder) {}

  write({ frame, bytes }: Piece): void {
    if (frame) {
      this.folder.add(frame.name).write(Buffer.from(frame.header, 'latin1'));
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

  commit(): void {
    this.folder.commit();
  }
}
