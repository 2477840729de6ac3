import { closeSync, fsync, openSync } from 'node:fs';
import { systemCode } from '../../values/errors.js';

/** What a drive answers if it has no way to sync. */
const UNSUPPORTED = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EISDIR'];

/** Opens a file, lets `change` work on it, and waits until the disk has all of it. */
export async function syncFile(path: string, change?: (descriptor: number) => void, flags = 'r+'): Promise<void> {
  const descriptor = openSync(path, flags);
  try {
    change?.(descriptor);
    const error = await new Promise((answer) => fsync(descriptor, answer));
    if (error && !UNSUPPORTED.includes(systemCode(error) ?? '')) throw error;
  } finally {
    closeSync(descriptor);
  }
}

/** Makes the renames in a folder durable. A failure is ignored: Windows cannot sync a folder. */
export function syncFolder(path: string): Promise<void> {
  return syncFile(path, undefined, 'r').catch(() => {});
}
