import { type BigIntStats, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';

export const IS_WINDOWS = sep === '\\';

/** The numbers are read as bigints, because a double rounds NTFS's file numbers until neighbours are equal. */
export function statExactly(path: string): BigIntStats {
  return statSync(path, { bigint: true });
}

/** Equal for all the names of one file. */
export function identityOfStats(path: string, { dev, ino, size, mtimeNs }: BigIntStats): string {
  // Some network drives number no files, or give all the same number.
  if (ino === 0n || BigInt.asIntN(64, ino) === -1n) return nameKey(realpathSync(path));
  // ReFS has longer numbers than Node reports, so two of its files may share one.
  return `${dev}:${ino}:${size}:${mtimeNs}`;
}

/** Undefined unless the path leads to a regular file. */
export function identityOf(path: string): string | undefined {
  try {
    const stats = statExactly(path);
    return stats.isFile() ? identityOfStats(path, stats) : undefined;
  } catch {
    return undefined;
  }
}

/** Equal for the spellings of an absolute path that the system takes for the same. */
export function nameKey(path: string): string {
  return IS_WINDOWS ? path.toLowerCase() : path;
}
