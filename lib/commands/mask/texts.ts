import { type Lines, lineAt } from '../../records/lines.js';
import { ByteBuffer } from '../byte-buffer.js';
import { changeEightBitLine, ENCODERS } from './encoding.js';
import type { LineMasker } from './lines.js';

/** Masks blocks of lines, and gives them in their own encoding and with their own line ends. */
export class TextMasker {
  private readonly source = new ByteBuffer();
  private readonly output = new ByteBuffer();

  constructor(private readonly mayBeUtf8: boolean) {}

  /** The definition, which `mask` must agree with. */
  maskPlainly(lines: Lines, masker: LineMasker): Buffer {
    const { text, starts, ends, facts } = lines;
    const mask = (line: string): string => masker.mask(line);
    const isUndecided = this.mayBeUtf8 && facts.encoding === 'windows-1252';
    let masked = '';
    for (let index = 0; index < starts.length; index++) {
      const line = lineAt(lines, index);
      masked +=
        (isUndecided ? changeEightBitLine(line, mask) : mask(line)) + text.slice(ends[index], starts[index + 1]);
    }
    return ENCODERS[facts.encoding](masked);
  }

  /** The result is good until the next call. */
  mask(lines: Lines, masker: LineMasker): Buffer {
    const { text, starts, ends, facts } = lines;
    if (starts.length === 0 || Buffer.byteLength(text) !== text.length) return this.maskPlainly(lines, masker);
    const { source, output } = this;
    const encode = ENCODERS[facts.encoding];
    const extendsAscii = facts.encoding === 'utf-8' || facts.encoding === 'windows-1252';
    source.addAscii(text);
    const bytes = source.take();
    const copy = (from: number, to: number): void =>
      output.add(extendsAscii ? bytes.subarray(from, to) : encode(bytes.toString('latin1', from, to)));
    let copied = starts[0];
    for (let index = 0; index < starts.length; index++) {
      if (masker.maskInPlace(source, starts[index], ends[index])) continue;
      copy(copied, starts[index]);
      output.add(encode(masker.mask(lineAt(lines, index))));
      copied = ends[index];
    }
    copy(copied, text.length);
    return output.take();
  }
}
