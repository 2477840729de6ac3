// Stands in for node:fs: one folder in memory, with what a check needs to read its inputs and keep temporary files.
import { resolve } from 'node:path';

interface MemoryFile {
  number: number;
  /** It may be longer than `size`. */
  bytes: Uint8Array;
  size: number;
}

const files = new Map<string, MemoryFile>();
const openFiles = new Map<number, { file: MemoryFile; position: number }>();
let lastNumber = 0;

function fileAt(path: string): MemoryFile {
  const file = files.get(resolve(path));
  if (file) return file;
  throw Object.assign(new Error(`There is no file ${path}`), { code: 'ENOENT', path: resolve(path) });
}

function opened(descriptor: number): { file: MemoryFile; position: number } {
  const open = openFiles.get(descriptor);
  if (open) return open;
  throw Object.assign(new Error('The file is not open'), { code: 'EBADF' });
}

function writeFileSync(path: string, bytes: Uint8Array): void {
  files.set(resolve(path), { number: ++lastNumber, bytes, size: bytes.length });
}

function openSync(path: string, flags: string): number {
  if (flags.startsWith('w')) writeFileSync(path, new Uint8Array());
  openFiles.set(++lastNumber, { file: fileAt(path), position: 0 });
  return lastNumber;
}

function readSync(
  descriptor: number,
  target: Uint8Array,
  offset = 0,
  most = target.length,
  at?: number | null,
): number {
  const open = opened(descriptor);
  const from = at ?? open.position;
  const read = open.file.bytes.subarray(from, Math.min(from + most, open.file.size));
  target.set(read, offset);
  if (typeof at !== 'number') open.position += read.length;
  return read.length;
}

function writeSync(descriptor: number, source: Uint8Array, offset: number, length: number, at: number): number {
  const { file } = opened(descriptor);
  if (at + length > file.bytes.length) {
    const larger = new Uint8Array(Math.ceil(1.5 * (at + length)));
    larger.set(file.bytes);
    file.bytes = larger;
  }
  file.bytes.set(source.subarray(offset, offset + length), at);
  file.size = Math.max(file.size, at + length);
  return length;
}

/** The numbers are bigints, as `storage/identity.ts` asks for them. */
function statsOf({ number, size }: MemoryFile): object {
  return {
    dev: 1n,
    ino: BigInt(number),
    size: BigInt(size),
    mtimeNs: 0n,
    isFile: () => true,
    isDirectory: () => false,
  };
}

// As a CommonJS module, it may lack the functions that only a command with outputs or folders would call.
export = {
  writeFileSync,
  openSync,
  readSync,
  writeSync,
  closeSync: (descriptor: number): void => void openFiles.delete(descriptor),
  unlinkSync: (path: string): void => void files.delete(resolve(path)),
  existsSync: (path: string): boolean => files.has(resolve(path)),
  statSync: (path: string): object => statsOf(fileAt(path)),
  fstatSync: (descriptor: number): object => statsOf(opened(descriptor).file),
};
