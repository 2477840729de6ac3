// The shells of Windows hand wildcards to the program as they were typed.

import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { attempt, FileError, systemCode } from '../values/errors.js';
import { IS_WINDOWS } from './identity.js';

export type NameOrder = (a: string, b: string) => number;

/** Hidden files, Office's lock files and what Windows leaves in folders. */
const CLUTTER = /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i;
const WILDCARD = /[*?]/;

const byName: NameOrder = (a, b) => (a < b ? -1 : Number(a > b));

/** What a folder holds, without its clutter. */
export function entriesIn(folder: string, order = byName): Dirent[] {
  return attempt(`read ${folder}`, () => readdirSync(folder, { withFileTypes: true }))
    .filter(({ name }) => !CLUTTER.test(name))
    .sort((a, b) => order(a.name, b.name));
}

/** Case is ignored on every system, so that `*.txt` cannot pass over a `TXYZ1709.TXT` on one of them. */
function patternOf(part: string): RegExp {
  const escaped = part.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  // On Windows, *.* also means the names without a dot.
  return new RegExp(`^${part === '*.*' ? '.*' : escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'isu');
}

function entriesIfFolder(path: string, order?: NameOrder): Dirent[] {
  try {
    return entriesIn(path || '.', order);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode((error as Error).cause) ?? '')) return [];
    throw error;
  }
}

function matchesUnder(folder: string, parts: readonly string[], order?: NameOrder): string[] {
  const [part, ...rest] = parts;
  if (part === undefined) return [folder];
  if (!WILDCARD.test(part)) return existsSync(join(folder, part)) ? matchesUnder(join(folder, part), rest, order) : [];
  const entries = entriesIfFolder(folder, order);
  // At the end, ** needs no more than * does, since a folder is read with its subfolders.
  if (part === '**' && rest.length > 0) {
    const inner = entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(folder, name));
    return [...matchesUnder(folder, rest, order), ...inner.flatMap((each) => matchesUnder(each, parts, order))];
  }
  const pattern = patternOf(part);
  return entries
    .filter(({ name }) => pattern.test(name))
    .flatMap(({ name }) => matchesUnder(join(folder, name), rest, order));
}

/** The paths that a wildcard stands for, or undefined if the path is meant as it is written. */
export function expandWildcards(path: string, order?: NameOrder): string[] | undefined {
  const { root } = parse(path);
  const rest = path.slice(root.length);
  if (!WILDCARD.test(rest) || existsSync(path)) return undefined;
  const parts = rest.split(IS_WINDOWS ? /[\\/]/ : '/').filter((part) => part !== '');
  // Two ** can lead to one file in several ways.
  const matches = [...new Set(matchesUnder(root, parts, order))];
  if (matches.length === 0) throw new FileError(`Cannot read ${path}: there is no such file or folder.`);
  return matches;
}
