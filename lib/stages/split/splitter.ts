import { isAscii } from 'node:buffer';
import type { Transform } from 'node:stream';
import { joinAscii } from '../../records/bytes.js';
import { type Lines, linesOf, plainFacts } from '../../records/lines.js';
import { DETECTION_BYTES, detectEncoding, type Encoding } from '../../values/charsets.js';
import { LIMITS } from '../../values/limits.js';
import type { Step } from '../step.js';
import { type ChunkDecoder, chunkDecoder } from './text-decoder.js';

/** V8 gives longer strings pages of their own, which makes them many times slower to create. */
export const CHUNK_BYTES = 120 * 1024;

const LF = 10;
const TOO_LONG = {
  rule: 'limit-exceeded',
  message: `A line is longer than ${LIMITS.lineLength / 2 ** 20} MiB.`,
} as const;

function afterLastLineEnd(text: string): number {
  // A final CR may be half of a CR LF.
  for (let at = text.length - (text.endsWith('\r') ? 2 : 1); at >= 0; at--) {
    const code = text.charCodeAt(at);
    if (code === 10 || code === 13) return at + 1;
  }
  return 0;
}

/** Bytes to blocks of lines. split2 carries unfinished lines from chunk to chunk, and passes on one text for each. */
export class Splitter implements Step<Buffer, Lines> {
  private readonly facts = plainFacts();
  private carrier?: Transform;
  private start = Buffer.alloc(0);
  private decode?: ChunkDecoder;
  private ready: Lines[] = [];
  /** Whole ASCII lines that follow the one that split2 is about to finish. */
  private following?: Buffer;
  private nextLine = 1;
  private unbroken = false;
  private ending = false;
  private stopped = false;

  constructor(
    private readonly encoding?: Encoding,
    isWorkbook = false,
  ) {
    this.facts.isWorkbook = isWorkbook;
  }

  /** A small file of whole ASCII lines has nothing to carry, and is spared the loading of Node's streams. */
  private carry(piece: Buffer | string = ''): void {
    if (!this.carrier && piece.length === 0) return;
    // A push for each line would cost more than all the rest, so the matcher cuts only at the last line end.
    const matcher = { [Symbol.split]: (text: string): string[] => this.cut(text) };
    this.carrier ??= (require('split2') as typeof import('split2'))(
      matcher as RegExp,
      (text: string) => void this.take(text),
      { maxLength: 2 * LIMITS.lineLength },
    );
    this.carrier.write(piece);
  }

  private cut(text: string): string[] {
    const end = this.ending || this.unbroken ? text.length : afterLastLineEnd(text);
    if (text.length - end <= LIMITS.lineLength) return end > 0 ? [text.slice(0, end), text.slice(end)] : [text];
    // Only the decoder can tell whether this is fixed-width records without line ends.
    this.unbroken = this.nextLine === 1 && end === 0;
    return [text, ''];
  }

  private take(whole: string): void {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z and NUL mark the end of old files
    const finished = this.ending ? whole.replace(/(?<![\x1a\0])[\x1a\0]+$/, '') : whole;
    this.facts.hasEndMark ||= finished.length < whole.length;
    const { following } = this;
    const ascii =
      following && Buffer.byteLength(finished) === finished.length ? joinAscii(finished, following) : undefined;
    const text = ascii?.text ?? finished + (following?.toString('latin1') ?? '');
    const lines = linesOf(text, this.nextLine, this.facts, ascii?.view);
    if (this.unbroken) {
      this.ready.push({ ...lines, unbroken: true });
      return;
    }
    const tooLong =
      text.length > LIMITS.lineLength
        ? lines.ends.findIndex((end, index) => end - lines.starts[index] > LIMITS.lineLength)
        : -1;
    const sound = tooLong < 0 ? lines : linesOf(text.slice(0, lines.starts[tooLong]), this.nextLine, this.facts);
    this.nextLine += sound.starts.length;
    if (sound.starts.length > 0) this.ready.push(sound);
    if (tooLong >= 0) this.stop(TOO_LONG);
  }

  private stop(problem: Lines['problem']): void {
    this.ready.push({ ...linesOf('', this.nextLine, this.facts), problem });
    this.stopped = true;
  }

  /** Settles the encoding, and returns the bytes after its mark. */
  private begin(): Buffer {
    const { encoding, markLength } = detectEncoding(this.start);
    if (encoding === 'utf-32') {
      this.stop({ rule: 'encoding', message: 'The file is UTF-32, or not text at all.', fix: 'Save it as UTF-8.' });
    } else if (encoding === 'ebcdic' && this.encoding === undefined) {
      this.stop({
        rule: 'encoding',
        message: 'The file looks like EBCDIC.',
        fix: 'Pass --encoding ebcdic, if its code page is 037.',
      });
    } else {
      // One option serves every input of a run, so a file that plainly is something else is read as what it is.
      const plain = markLength > 0 || encoding !== 'utf-8' || this.encoding !== 'windows-1252';
      this.facts.encoding = plain ? encoding : 'windows-1252';
      this.facts.hasByteOrderMark = markLength > 0;
    }
    this.decode = chunkDecoder(this.facts.encoding);
    return this.start.subarray(markLength);
  }

  /** Whole lines of plain ASCII need no decoding, so only the two ends of such a chunk go through split2. */
  private split(chunk: Buffer | string): void {
    if (typeof chunk === 'string' || this.unbroken || !chunk.includes(LF) || !isAscii(chunk)) {
      this.carry(chunk);
      return;
    }
    const [from, to] = [this.carrier ? chunk.indexOf(LF) + 1 : 0, chunk.lastIndexOf(LF) + 1];
    this.following = chunk.subarray(from, to);
    if (from > 0) this.carry(chunk.subarray(0, from));
    else this.take('');
    this.following = undefined;
    if (to < chunk.length && !this.stopped) this.carry(chunk.subarray(to));
  }

  private *feed(bytes: Buffer): Generator<Lines> {
    for (let at = 0; at < bytes.length && !this.stopped; at += CHUNK_BYTES) {
      this.split(this.decode?.(bytes.subarray(at, at + CHUNK_BYTES)) ?? '');
      yield* this.ready.splice(0);
    }
    yield* this.ready.splice(0);
  }

  push(chunk: Buffer): Iterable<Lines> {
    if (this.decode) return this.feed(chunk);
    this.start = Buffer.concat([this.start, chunk]);
    return this.start.length < DETECTION_BYTES ? [] : this.feed(this.begin());
  }

  *end(): Generator<Lines> {
    if (!this.decode) yield* this.feed(this.begin());
    this.ending = true;
    if (!this.stopped) this.carry(this.decode?.());
    yield* this.ready.splice(0);
  }
}
