import { type BigIntStats, fstatSync, realpathSync, statSync } from 'node:fs';
import { sep } from 'node:path';

export const IS_WINDOWS = sep === '\\';

/** The numbers are read as bigints, because a double rounds NTFS's file numbers until neighbours are equal. */
export function statExactly(path: string): BigIntStats {
  return statSync(path, { bigint: true });
}

/** Undefined for a console of Windows, about which early releases of Node 20 cannot tell. */
export function statsOfDescriptor(descriptor: number): BigIntStats | undefined {
  try {
    return fstatSync(descriptor, { bigint: true });
  } catch {
    return undefined;
  }
}

/** Undefined on the network drives that number no files, or give all the same number. */
export function numberedIdentity({ dev, ino, size, mtimeNs }: BigIntStats): string | undefined {
  // ReFS has longer numbers than Node reports, so two of its files may share one.
  if (ino === 0n || BigInt.asIntN(64, ino) === -1n) return undefined;
  // A run keeps one for each file, and joining gives one short string where a template gives a tree of them.
  return [dev, ino, size, mtimeNs].map((number) => number.toString(36)).join();
}

/** Equal for all the names of one file. */
export function identityOfStats(path: string, stats: BigIntStats): string {
  return numberedIdentity(stats) ?? nameKey(realpathSync(path));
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
