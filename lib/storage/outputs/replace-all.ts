// Puts a run's files in their places: all of them, or none.

import { dirname } from 'node:path';
import { abortError, FileError, fileError, systemCode } from '../../values/errors.js';
import { Replacement } from './replacement.js';
import type { StagedFile } from './staged-file.js';
import { syncFolder } from './sync.js';

/** A disk takes several syncs at once in about the time of one. */
const SYNCS_AT_ONCE = 16;
/** A virus scanner or an indexer lets go of a file within these waits. A spreadsheet does not. */
const RETRY_WAITS_MS = [10, 20, 40, 80, 160, 320, 640];

/** Windows gives any of these for a file that another program has open. */
const mayBeOpen = (error: unknown): boolean => ['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '');

async function withRetries({ name }: StagedFile, step: () => Promise<void> | void): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await step();
    } catch (error) {
      if (!mayBeOpen(error)) throw fileError(`write ${name}`, error);
      if (tries === RETRY_WAITS_MS.length) {
        const advice = `Close ${name} in Excel or whichever program has it open, and run again`;
        throw new FileError(
          `Cannot replace ${name}. ${advice}. If it is not open, you may lack the right to change it.`,
          error,
        );
      }
    }
    await new Promise((resume) => setTimeout(resume, RETRY_WAITS_MS[tries]));
  }
}

async function prepareAll(replacements: readonly Replacement[], signal?: AbortSignal): Promise<void> {
  for (let start = 0; start < replacements.length; start += SYNCS_AT_ONCE) {
    const some = replacements.slice(start, start + SYNCS_AT_ONCE);
    const results = await Promise.allSettled(some.map((each) => withRetries(each.file, () => each.prepare())));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    if (signal?.aborted) throw abortError(signal);
  }
}

/** Takes back what has changed, and returns the failure with a sentence on the state that the files are in. */
async function undoAll(replacements: readonly Replacement[], failure: FileError): Promise<FileError> {
  const leftChanged: string[] = [];
  for (const each of replacements.toReversed()) {
    if (each.hasChanged) await withRetries(each.file, () => each.undo()).catch(() => {});
    const earlier = each.backup === undefined ? '' : ` The earlier file is kept as ${each.backup}.`;
    if (each.hasChanged)
      leftChanged.push(`${each.file.name} was changed by this run, and could not be put back.${earlier}`);
    else each.dropBackup();
  }
  return new FileError(`${failure.message} ${leftChanged.join(' ') || 'No output was written.'}`, failure.cause);
}

/** An abort stops it only until the first file is touched. After that the work goes on to its end. */
export async function replaceAll(files: readonly StagedFile[], signal?: AbortSignal): Promise<void> {
  const replacements = files.map((file) => new Replacement(file));
  await prepareAll(replacements, signal);
  try {
    // Nothing can fail after the last rename, so that file needs no way back.
    for (const each of replacements)
      if (each.overwrites || each !== replacements.at(-1)) await withRetries(each.file, () => each.backUp());
    for (const each of replacements) await withRetries(each.file, () => each.replace());
  } catch (error) {
    throw await undoAll(replacements, error as FileError);
  }
  for (const each of replacements) each.dropBackup();
  for (const folder of new Set(files.map(({ target }) => dirname(target)))) await syncFolder(folder);
}
