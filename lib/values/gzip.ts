// zlib stops at the first zero after a packed member, and says nothing of the rest. Tapes and some transfers pad a
// file with zeros, so zeros are allowed there, and anything after them is an error.

import { FileError, messageOf, systemCode } from './errors.js';
import { CHUNK_BYTES } from './limits.js';
import { isGzip } from './signatures.js';

const zlib = (): typeof import('node:zlib') => require('node:zlib');

/** A download may gzip a file that is gzipped already. */
export const MOST_GZIP_LAYERS = 2;

function refuseUnread(rest: Buffer, name: string): void {
  if (rest.some(Boolean))
    throw new FileError(
      `Cannot read ${name}: the gzip archive goes on after a run of zeros, so it is damaged or was joined from padded parts. Unpack each part by itself.`,
    );
}

function explained(error: unknown, name: string): unknown {
  if (!systemCode(error)?.startsWith('Z_')) return error;
  return new FileError(`Cannot read ${name}: the gzip archive is cut off or damaged (${messageOf(error)}).`, error);
}

/** A chunk is used up before the next is asked for. */
export async function* gunzipChunks(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const unpacker = zlib().createGunzip({ chunkSize: CHUNK_BYTES });
  async function feed(): Promise<void> {
    let hasStopped = false;
    for await (const chunk of chunks) {
      const before = unpacker.bytesWritten;
      // The callback is never called if the unpacker is destroyed meanwhile.
      if (!hasStopped)
        await new Promise<void>((resume) => {
          unpacker.once('close', resume).write(Buffer.from(chunk), () => {
            unpacker.off('close', resume);
            resume();
          });
        });
      if (unpacker.destroyed) return;
      const rest = chunk.subarray(unpacker.bytesWritten - before);
      hasStopped ||= rest.length > 0;
      refuseUnread(rest, name);
    }
    unpacker.end();
  }
  const feeding = feed();
  // The failure comes out below: through the unpacker if that is still being read, and otherwise from `feeding`.
  feeding.catch((error: Error) => unpacker.on('error', () => {}).destroy(error));
  try {
    yield* unpacker.iterator({ destroyOnReturn: false });
    await feeding;
  } catch (error) {
    throw explained(error, name);
  } finally {
    unpacker.destroy();
  }
}

/** Unpacks a file that is read whole, if it is packed. Undefined if it unpacks to more than `most` bytes. */
export function gunzipWhole(packed: Buffer, name: string, most: number): Buffer | undefined {
  let bytes = packed;
  try {
    for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(bytes); layer++) {
      // Node's types do not know what `info` does.
      const { buffer, engine } = zlib().gunzipSync(bytes, { maxOutputLength: most, info: true }) as unknown as {
        buffer: Buffer;
        engine: { bytesWritten: number };
      };
      refuseUnread(bytes.subarray(engine.bytesWritten), name);
      bytes = buffer;
    }
    return bytes;
  } catch (error) {
    if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw explained(error, name);
  }
}

/** What the first `most` bytes of a file unpack to, or nothing if they are damaged. */
export function gunzipStart(start: Buffer, most: number): Buffer {
  let bytes = start;
  try {
    for (let layer = 0; layer < MOST_GZIP_LAYERS && isGzip(bytes); layer++)
      bytes = zlib().gunzipSync(bytes.subarray(0, most), { finishFlush: zlib().constants.Z_SYNC_FLUSH });
    return bytes;
  } catch {
    return Buffer.alloc(0);
  }
}
