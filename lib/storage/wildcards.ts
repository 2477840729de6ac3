// The shells of Windows hand wildcards to the program as they were typed.

import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { attempt, FileError, systemCode } from '../values/errors.js';
import { IS_WINDOWS } from './identity.js';

export type NameOrder = (a: string, b: string) => number;

/** Hidden files, Office's lock files and what Windows leaves in folders. */
const CLUTTER = /^(\.|~\$|thumbs\.db$|desktop\.ini$)/i;
const WILDCARD = /[*?]/;

/** What a folder holds, without its clutter. */
export function namesIn(folder: string, order?: NameOrder): string[] {
  return attempt(`read ${folder}`, () => readdirSync(folder))
    .filter((name) => !CLUTTER.test(name))
    .sort(order);
}

/** Case is ignored on every system, so that `*.txt` cannot pass over a `TXYZ1709.TXT` on one of them. */
function patternOf(part: string): RegExp {
  const escaped = part.replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  // On Windows, *.* also means the names without a dot.
  return new RegExp(`^${part === '*.*' ? '.*' : escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'isu');
}

function namesIfFolder(path: string, order?: NameOrder): string[] {
  try {
    return namesIn(path || '.', order);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode((error as Error).cause) ?? '')) return [];
    throw error;
  }
}

const isFolder = (path: string): boolean | undefined =>
  attempt(`read ${path}`, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory();

/** A folder is read with all that it holds, so what lies in a matched folder must not count again. */
function outermost(paths: readonly string[]): string[] {
  const all = new Set(paths);
  const liesInMatch = (path: string): boolean =>
    dirname(path) !== path && (all.has(dirname(path)) || liesInMatch(dirname(path)));
  return [...all].filter((path) => !liesInMatch(path));
}

function matchesUnder(folder: string, parts: readonly string[], order?: NameOrder): string[] {
  const [part, ...rest] = parts;
  if (part === undefined) return [folder];
  if (!WILDCARD.test(part)) return existsSync(join(folder, part)) ? matchesUnder(join(folder, part), rest, order) : [];
  const names = namesIfFolder(folder, order);
  // At the end, ** needs no more than * does, since a folder is read with its subfolders.
  if (part === '**' && rest.length > 0) {
    const inner = names.map((name) => join(folder, name)).filter(isFolder);
    return [...matchesUnder(folder, rest, order), ...inner.flatMap((each) => matchesUnder(each, parts, order))];
  }
  const pattern = patternOf(part);
  return names.filter((name) => pattern.test(name)).flatMap((name) => matchesUnder(join(folder, name), rest, order));
}

/** The paths that a wildcard stands for, or undefined if the path is meant as it is written. */
export function expandWildcards(path: string, order?: NameOrder): string[] | undefined {
  const { root } = parse(path);
  const rest = path.slice(root.length);
  if (!WILDCARD.test(rest) || existsSync(path)) return undefined;
  const parts = rest.split(IS_WINDOWS ? /[\\/]/ : '/').filter((part) => part !== '');
  // A drive without a slash stands for its current folder.
  const matches = outermost(matchesUnder(root.replace(/:$/, ':.'), parts, order));
  if (matches.length === 0) throw new FileError(`Cannot read ${path}: there is no such file or folder.`);
  return matches;
}
