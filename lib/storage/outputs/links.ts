// Where the path of an output leads.

import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { IS_WINDOWS } from '../identity.js';

export interface Destination {
  /** Absolute and without links. No file needs to be there yet. */
  path: string;
  /** True for a device of Windows, which cannot be asked what it is. */
  isDevice?: boolean;
  /** Set if the path stands for an open descriptor, as /dev/stdout does. Its file must not be replaced. */
  descriptor?: { number: number; isOurs: boolean };
}

const MOST_LINKS = 40;
const DESCRIPTOR_PATH = /^(?:\/dev|(\/proc\/\d+)(?:\/task\/\d+)?)\/fd\/(\d+)$/;

function realFolder(path: string): string {
  // Only the system's own function follows a link before it applies a "..". On Windows it fails on some drives.
  return IS_WINDOWS ? realpathSync(path) : realpathSync.native(path);
}

/** Follows the links one by one, since the last may lead to a file that is yet to be made. */
export function destinationOf(given: string): Destination {
  if (IS_WINDOWS && /^nul$/i.test(given)) return { path: '\\\\.\\nul', isDevice: true };
  // Windows has its devices and named pipes under this prefix.
  if (IS_WINDOWS && given.startsWith('\\\\.\\')) return { path: given, isDevice: true };
  let next = given;
  for (let links = 0; links < MOST_LINKS; links++) {
    const path = join(realFolder(dirname(next)), basename(next));
    const [, owner, number] = DESCRIPTOR_PATH.exec(path) ?? [];
    if (number !== undefined) {
      const isOurs = owner === undefined || owner === realpathSync('/proc/self');
      return { path, descriptor: { number: Number(number), isOurs } };
    }
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return { path };
    const target = readlinkSync(path);
    next = isAbsolute(target) ? target : dirname(path) + sep + target;
  }
  throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
}

/** The number of this process's descriptor that a path stands for, if it does. */
export function ownDescriptorAt(path: string): number | undefined {
  try {
    const { descriptor } = destinationOf(path);
    return descriptor?.isOurs ? descriptor.number : undefined;
  } catch {
    return undefined; // Opening the path will say what is wrong with it.
  }
}
