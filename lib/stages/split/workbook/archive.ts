import { Readable } from 'node:stream';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { type Entry, fromRandomAccessReader, RandomAccessReader, type ZipFile } from 'yauzl';
import type { TempFile } from '../../../storage/temp-file.js';
import { detectEncoding } from '../../../values/charsets.js';
import { LIMITS } from '../../../values/limits.js';

/** A workbook that is sound as a file but cannot serve as a table. */
export class WorkbookProblem extends Error {
  constructor(
    readonly rule: 'limit-exceeded' | 'format-unknown',
    message: string,
    readonly fix = 'Save the sheet as CSV.',
  ) {
    super(message);
  }
}

export function tooLarge(message: string): WorkbookProblem {
  return new WorkbookProblem('limit-exceeded', message);
}

export function unusable(message: string, fix: string): WorkbookProblem {
  return new WorkbookProblem('format-unknown', message, fix);
}

/** XML spells a true attribute in either way. */
export const isTrue = (attribute = ''): boolean => attribute === '1' || attribute === 'true';

export interface XmlHandlers {
  open?(tag: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const DEEPEST_NESTING = 64;
const MOST_PARTS = 16_384;

class TempFileReader extends RandomAccessReader {
  constructor(private readonly file: TempFile) {
    super();
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.file.chunks(start, end), { objectMode: false });
  }
}

const localName = (tag: string): string => tag.slice(tag.indexOf(':') + 1);

/** The names of parts are equal in any case, and whether or not they spell a space as %20. */
function partKey(path: string): string {
  try {
    return decodeURIComponent(path).toLowerCase();
  } catch {
    return path.toLowerCase();
  }
}

/** The XML parts of an xlsx file. */
export class WorkbookArchive {
  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static open(file: TempFile): Promise<WorkbookArchive> {
    return new Promise((resolve, reject) => {
      fromRandomAccessReader(new TempFileReader(file), file.size, { autoClose: false }, (error, zip) => {
        if (error) return reject(error);
        const entries = new Map<string, Entry>();
        zip.on('entry', (entry: Entry) => {
          if (entries.size < MOST_PARTS) entries.set(partKey(entry.fileName), entry);
        });
        zip.on('error', reject).on('end', () => resolve(new WorkbookArchive(zip, entries)));
      });
    });
  }

  has(path: string): boolean {
    return this.entries.has(partKey(path));
  }

  /** Parses a part, pausing after each chunk so that the caller can pass on what it has gathered. */
  async *stream(path: string, mostBytes: number, handlers: XmlHandlers): AsyncGenerator<void> {
    const entry = this.entries.get(partKey(path));
    if (!entry) throw new Error(`it lacks ${path || 'a sheet'}`);
    // yauzl fails an entry that unpacks to more than it declares.
    if (entry.uncompressedSize > mostBytes)
      throw tooLarge(`The workbook's ${path} unpacks to more than ${mostBytes / 2 ** 20} MiB.`);
    const parser = new SaxesParser();
    let [sinceTag, depth] = [0, 0];
    parser.on('opentag', ({ name, attributes }) => {
      sinceTag = 0;
      if (++depth > DEEPEST_NESTING) throw tooLarge('The workbook is nested too deeply.');
      handlers.open?.(localName(name), attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      handlers.close?.(localName(name));
    });
    parser.on('text', (text) => handlers.text?.(text));
    parser.on('cdata', (text) => handlers.text?.(text));
    const bytes = await new Promise<Readable>((resolve, reject) => {
      this.zip.openReadStream(entry, (error, stream) => (error ? reject(error) : resolve(stream)));
    });
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let checksum = 0;
    for await (const chunk of bytes) {
      checksum = crc32?.(chunk, checksum);
      sinceTag += chunk.length;
      if (sinceTag > LIMITS.lineLength) throw tooLarge('A cell of the workbook is far too long.');
      // A part may be in UTF-16.
      decoder ??= new TextDecoder(/^utf-16..$/.exec(detectEncoding(chunk).encoding)?.[0]);
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    // yauzl leaves the checksum to its caller. Node has crc32 from 20.15.
    if (checksum !== undefined && checksum !== entry.crc32) throw new Error(`the checksum of ${path} is wrong`);
    parser.close();
  }

  /** Parses a part whole. */
  async parse(path: string, handlers: XmlHandlers): Promise<void> {
    for await (const _ of this.stream(path, LIMITS.workbookTextBytes, handlers));
  }
}
