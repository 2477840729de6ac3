import type { Sink } from '../storage/outputs/sink.js';

/** Loops that move four bytes at a time may go this far past the end. */
const SLACK = 4;

/** Bytes that are gathered in memory which is used again. Growing replaces `bytes` and `view`. */
export class ByteBuffer {
  length = 0;
  bytes = Buffer.allocUnsafeSlow(2 ** 16);
  view = new DataView(this.bytes.buffer);

  /** Makes room for so many more bytes. */
  reserve(count: number): void {
    if (this.length + count + SLACK > this.bytes.length) this.grow(2 * (this.length + count + SLACK));
  }

  private grow(size: number): void {
    const larger = Buffer.allocUnsafeSlow(size);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = new DataView(larger.buffer);
  }

  add(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  addAscii(text: string): void {
    this.reserve(text.length);
    this.length += this.bytes.write(text, this.length, 'latin1');
  }

  /** Empties the buffer. The result is good until more is added. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    this.length = 0;
    return taken;
  }
}

/** Writes bytes that will be overwritten once the write has finished. */
export function writeReused(sink: Sink, bytes: Buffer): Promise<void> | void {
  return sink.write(sink.keepsBytes ? Buffer.from(bytes) : bytes);
}
