import split2 from 'split2';
import { type Lines, linesOf, plainFacts } from '../../records/lines.js';
import { DETECTION_BYTES, detectEncoding, type Encoding, requireKnownEncoding } from '../../values/charsets.js';
import { CHUNK_BYTES, LIMITS } from '../../values/limits.js';
import type { Step } from '../step.js';
import { type ChunkDecoder, chunkDecoder } from './text-decoder.js';

function afterLastLineEnd(text: string): number {
  // A final CR may be half of a CR LF.
  for (let at = text.length - (text.endsWith('\r') ? 2 : 1); at >= 0; at--) {
    const code = text.charCodeAt(at);
    if (code === 10 || code === 13) return at + 1;
  }
  return 0;
}

/** Bytes to blocks of lines. The encoding is settled first, because split2 reads only UTF-8. */
export class Splitter implements Step<Buffer, Lines> {
  private facts = plainFacts();
  /** A push for each line would cost more than the rest of reading, so the matcher cuts only at a chunk's last line end. */
  private readonly split = split2({ [Symbol.split]: (text: string) => this.cut(text) } as RegExp, {
    maxLength: 2 * LIMITS.lineLength,
  });
  private start = Buffer.alloc(0);
  private decode?: ChunkDecoder;
  private nextLine = 1;
  private unbroken = false;
  private ending = false;
  private stopped = false;

  constructor(
    private readonly encoding?: Encoding,
    isWorkbook = false,
  ) {
    requireKnownEncoding(encoding);
    this.facts.isWorkbook = isWorkbook;
  }

  /** Whether the rest of the input cannot be read. */
  get hasStopped(): boolean {
    return this.stopped;
  }

  /** Makes a splitter that has ended ready for another text. */
  restart(): this {
    [this.facts, this.start, this.decode, this.nextLine] = [plainFacts(), Buffer.alloc(0), undefined, 1];
    this.unbroken = this.ending = this.stopped = false;
    return this;
  }

  /** The whole lines of a text, and the rest, which split2 keeps for the next chunk. */
  private cut(text: string): string[] {
    const end = this.ending || this.unbroken ? text.length : afterLastLineEnd(text);
    if (text.length - end > LIMITS.lineLength) return [text, ''];
    return end > 0 ? [text.slice(0, end), text.slice(end)] : [text];
  }

  private *linesIn(piece: Buffer | string = ''): Generator<Lines> {
    this.split.write(piece);
    for (let text = this.split.read(); text !== null; text = this.split.read()) yield* this.numbered(text);
  }

  private *numbered(whole: string): Generator<Lines> {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl-Z and NUL mark the end of old files
    const text = this.ending ? whole.replace(/(?<![\x1a\0])[\x1a\0]+$/, '') : whole;
    this.facts.hasEndMark ||= text.length < whole.length;
    const lines = linesOf(text, this.nextLine, this.facts);
    if (this.unbroken) {
      yield { ...lines, unbroken: true };
      return;
    }
    const tooLong =
      text.length > LIMITS.lineLength
        ? lines.ends.findIndex((end, index) => end - lines.starts[index] > LIMITS.lineLength)
        : -1;
    const sound = tooLong < 0 ? lines : linesOf(text.slice(0, lines.starts[tooLong]), this.nextLine, this.facts);
    this.nextLine += sound.starts.length;
    if (sound.starts.length > 0) yield sound;
    // Only the decoder can tell whether the rest is fixed-width records without line ends.
    this.unbroken = tooLong >= 0;
    if (this.unbroken)
      yield { ...linesOf(text.slice(lines.starts[tooLong]), this.nextLine, this.facts), unbroken: true };
  }

  private stop(problem: Lines['problem']): Lines {
    this.stopped = true;
    return { ...linesOf('', this.nextLine, this.facts), problem };
  }

  /** Settles the encoding from the first bytes, and splits them. */
  private begin(start: Buffer): Iterable<Lines> {
    const { encoding, markLength } = detectEncoding(start);
    const refuse = (message: string, fix: string): Lines[] => [this.stop({ rule: 'encoding', message, fix })];
    if (encoding === 'utf-32') return refuse('The file is UTF-32, or not text at all.', 'Save it as UTF-8.');
    if (encoding === 'ebcdic' && this.encoding === undefined)
      return refuse('The file looks like EBCDIC.', 'Pass --encoding ebcdic, if its code page is 037.');
    // --encoding applies to every input of a run, so it gives way where a file is clearly in another encoding.
    const isEvident = markLength > 0 || encoding !== 'utf-8' || this.encoding !== 'windows-1252';
    this.facts.encoding = isEvident ? encoding : 'windows-1252';
    this.facts.hasByteOrderMark = markLength > 0;
    this.decode = chunkDecoder(this.facts.encoding);
    return this.feed(start.subarray(markLength));
  }

  private *feed(bytes: Buffer): Generator<Lines> {
    for (let at = 0; at < bytes.length && !this.stopped; at += CHUNK_BYTES)
      yield* this.linesIn(this.decode?.(bytes.subarray(at, at + CHUNK_BYTES)));
  }

  push(chunk: Buffer): Iterable<Lines> {
    if (this.decode || this.stopped) return this.feed(chunk);
    if (this.start.length === 0 && chunk.length >= DETECTION_BYTES) return this.begin(chunk);
    this.start = Buffer.concat([this.start, chunk]);
    return this.start.length < DETECTION_BYTES ? [] : this.begin(this.start);
  }

  *end(): Generator<Lines> {
    if (!this.decode && !this.stopped) yield* this.begin(this.start);
    this.ending = true;
    if (!this.stopped) yield* this.linesIn(this.decode?.());
  }
}
