import { existsSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';
import type { ConfiguredFile, Settings } from '../settings/config/settings.js';
import { type InputFile, listInputs } from '../storage/inputs.js';
import { expandWildcards } from '../storage/wildcards.js';
import { isValue } from '../values/cell.js';
import { UsageError } from '../values/errors.js';
import { byNumbersInNames } from '../values/words.js';
import type { Inputs } from './options.js';
// Which files a run reads besides its input, by its options and its configuration.

export interface SideFile extends InputFile {
  /** Set if the configuration names the file for one employer. */
  employer?: number;
}

export const SIDE_FILE_OPTIONS = ['payroll', 'staff', 'enrollment', 'history', 'changesSince'] as const;

export type SideFileOption = (typeof SIDE_FILE_OPTIONS)[number];
export type SideFiles = Record<SideFileOption, SideFile[]>;

/** The keys of the configuration that each command takes in place of an option. */
const CONFIGURED_KEYS: Record<string, readonly ConfiguredFile['key'][] | undefined> = {
  convert: ['staff', 'enrollment', 'history'],
  check: ['enrollment', 'history'],
  enroll: ['enrollment'],
};

/** A folder of the files already sent is empty until the first is sent. */
const withoutEmptyFolders = (files: InputFile[]): InputFile[] =>
  files.filter(({ size, identity }) => size !== 0 || identity !== undefined);

/** A later Enrollment file updates an earlier one, so the numbers in their names count as numbers. */
function listFor(name: SideFileOption, sources?: Inputs): InputFile[] {
  return listInputs(
    sources,
    undefined,
    name === 'enrollment' || name === 'changesSince' ? byNumbersInNames : undefined,
  );
}

function isWithin(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function listConfigured({ key, path, employer, place }: ConfiguredFile, inputPaths: readonly string[]): SideFile[] {
  if (!existsSync(path)) {
    const advice = key === 'staff' ? '' : ' If nothing has been sent yet, make it an empty folder.';
    throw new UsageError(`${place}: ${key} names ${path}, which does not exist.${advice}`);
  }
  // A file that has been sent, and is now checked or merged, must not be compared with itself.
  const paths = key === 'staff' ? [] : inputPaths.flatMap((input) => expandWildcards(input) ?? input);
  const inputs = listInputs(paths.filter((input) => isWithin(input, path)));
  const identities = new Set(inputs.map(({ identity }) => identity));
  const files = key === 'staff' ? listInputs(path) : withoutEmptyFolders(listFor(key, path));
  return files
    .filter(({ identity }) => !identities.has(identity))
    .map((file) => (isValue(employer) ? { ...file, employer } : file));
}

function refuseRepeats(files: readonly SideFile[]): void {
  const seen = new Set<string>();
  for (const { name, identity } of files) {
    if (identity === undefined) continue;
    if (seen.has(identity)) throw new UsageError(`${name} is given twice, which would count its money twice.`);
    seen.add(identity);
  }
}

export interface Listing {
  options: Partial<Record<SideFileOption, Inputs>>;
  settings: Settings;
  command: string;
  /** The paths among the run's inputs. */
  inputPaths?: readonly string[];
}

/** The files of one option, or else those that the configuration names in its place. */
export function listSideFiles(
  name: SideFileOption,
  { options, settings, command, inputPaths = [] }: Listing,
): SideFile[] {
  if (options[name] === undefined) {
    const configured = settings.sideFiles.filter(({ key }) => key === name && CONFIGURED_KEYS[command]?.includes(key));
    return configured.flatMap((file) => listConfigured(file, inputPaths));
  }
  const files = listFor(name, options[name]);
  if (name === 'payroll' || name === 'history') refuseRepeats(files);
  return name === 'changesSince' ? withoutEmptyFolders(files) : files;
}
