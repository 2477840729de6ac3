const [ZERO, POINT] = [48, 46];

/** Builds text as bytes. Joining millions of short strings takes about twice as long. */
export class AsciiWriter {
  private readonly bytes: Buffer;
  private length = 0;

  constructor(mostBytes: number) {
    this.bytes = Buffer.allocUnsafe(mostBytes);
  }

  get written(): Buffer {
    if (this.length > this.bytes.length) throw new Error('The sample has a longer line than it has room for.');
    return this.bytes.subarray(0, this.length);
  }

  text(text: string): this {
    const { bytes, length } = this;
    for (let at = 0; at < text.length; at++) bytes[length + at] = text.charCodeAt(at);
    this.length += text.length;
    return this;
  }

  /** With leading zeros. The value must be whole, and below 2 ** 31. */
  digits(value: number, width: number): this {
    const { bytes, length } = this;
    for (let at = width - 1, rest = value | 0; at >= 0; at--, rest = (rest / 10) | 0)
      bytes[length + at] = ZERO + (rest % 10);
    this.length += width;
    return this;
  }

  /** Hundredths as a number with two decimals. */
  amount(hundredths: number): this {
    let width = 1;
    for (let limit = 10_00; limit <= hundredths; limit *= 10) width++;
    this.digits(Math.floor(hundredths / 100), width);
    this.bytes[this.length++] = POINT;
    return this.digits((hundredths | 0) % 100, 2);
  }
}
