import { writeDigits } from '../../values/digits.js';
import { ByteBuffer } from '../byte-buffer.js';

/** Builds text as bytes. Joining millions of short strings takes about twice as long. */
export class AsciiWriter extends ByteBuffer {
  /** For a few characters, this is faster than `addAscii`. */
  text(text: string): this {
    this.reserve(text.length);
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += text.length;
    return this;
  }

  /** With leading zeros. The value must be whole, and below 2 ** 31. */
  digits(value: number, width: number): this {
    this.reserve(width);
    this.length += width;
    writeDigits(this.view, this.length, width, value);
    return this;
  }

  /** Hundredths as a number with two decimals. */
  amount(hundredths: number): this {
    let width = 1;
    for (let limit = 10_00; limit <= hundredths; limit *= 10) width++;
    return this.digits(Math.floor(hundredths / 100), width)
      .text('.')
      .digits(hundredths % 100, 2);
  }
}
