// The parts of a workbook may have any names. Each part says in a list of relationships where the others are.

import { posix } from 'node:path';
import type { WorkbookArchive } from './archive.js';

export interface Relationship {
  id: string;
  /** The last word of its type, such as `styles`. The rest differs between the editions of the standard. */
  type: string;
  path: string;
}

/** The relationships of a part. An empty path gives those of the whole archive. */
export async function relationshipsOf(archive: WorkbookArchive, part: string): Promise<Relationship[]> {
  const { dir, base } = posix.parse(part);
  const list = posix.join(dir, '_rels', `${base}.rels`);
  const found: Relationship[] = [];
  if (!archive.has(list)) return found;
  await archive.parse(list, {
    open(tag, { Id, Type = '', Target = '', TargetMode }) {
      if (tag !== 'Relationship' || TargetMode === 'External') return;
      const path = posix.resolve('/', dir, Target.replaceAll('\\', '/')).slice(1);
      found.push({ id: Id, type: posix.basename(Type), path });
    },
  });
  return found;
}

/** The path of the part of a type. `usualPath` is tried only if no relationship names such a part. */
export function partOfType(
  archive: WorkbookArchive,
  relationships: readonly Relationship[],
  type: string,
  usualPath: string,
): string | undefined {
  const named = relationships.find((each) => each.type.toLowerCase() === type.toLowerCase());
  return named?.path ?? (archive.has(usualPath) ? usualPath : undefined);
}
