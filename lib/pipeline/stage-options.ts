import type { Finding } from '../findings/finding.js';
import { SETTINGS_KEYS, Settings } from '../settings/config/settings.js';
import { idsOfCustomRules } from '../stages/check/custom-rules.js';
import type { Purpose } from '../stages/decode/input.js';
import type { RejectedLines } from '../stages/shared/lineage.js';
import { UsageError } from '../values/errors.js';
import type { EssOutput } from './ess-output.js';
import type { MapOptions, ReportOptions, ThreadOptions } from './options.js';
import type { Run } from './run.js';
import type { SideFiles } from './side-file-lists.js';
import { specLoader } from './spec-loader.js';
import type { Threads } from './threads/thread.js';

/** A stage inherits from the stage before it every option that it is not given. */
export interface StageOptions
  extends Omit<MapOptions, 'enrollment' | 'history'>,
    Omit<ReportOptions, 'report'>,
    ThreadOptions {
  /** The paths of Enrollment files, earliest first. */
  enrollment?: string | readonly string[];
  /** The paths of Contribution files already sent. */
  history?: string | readonly string[];
  /** The input's name, for findings and for the employer and month of a CRA file. */
  fileName?: string;
  /** Which command to read like: by default `convert`. `check` takes only ESS files, and repairs and writes nothing. */
  mode?: 'convert' | 'enroll' | 'check';
  /** Write the clean batches even if others have errors. The stream then ends normally, so test `report.ok`. */
  keepGoing?: boolean;
  /** @internal */
  wiring?: Wiring;
}

/** How a command connects the stages to its files. It is no part of the public interface. */
export interface Wiring {
  /** The run to join, in place of a new one. */
  run?: Run;
  /** The splitter takes a list of files in place of bytes. */
  takesFiles?: boolean;
  /** What the inputs are for, in place of what the mode says. */
  purpose?: Purpose;
  /** The files that the options such as `payroll` and `history` stand for. */
  sideFiles?: SideFiles;
  /** Takes the findings, in place of the report and the listeners. For stages that read a file for another stage. */
  reportTo?: (finding: Finding) => void;
  /** Set while a command assumes that each employer's rows come together. It is called if they do not. */
  restart?: () => never;
  /** Workers that have nothing else to do while the decoder runs. */
  scanThreads?: Threads;
  rejects?: RejectedLines;
  /** The encoder writes here in place of its readable side, which lets it use the same memory for every batch. */
  output?: EssOutput;
}

const PURPOSES: Record<NonNullable<StageOptions['mode']>, Purpose> = {
  convert: { role: 'convert', kind: 'contribution' },
  enroll: { role: 'convert', kind: 'enrollment' },
  check: { role: 'check' },
};

export function purposeOf(options: StageOptions): Purpose {
  const { mode = 'convert', wiring } = options;
  if (!Object.hasOwn(PURPOSES, mode))
    throw new UsageError(`The mode must be one of ${Object.keys(PURPOSES).join(', ')}.`);
  const has = (name: 'enrollment' | 'staff'): boolean | undefined => {
    const files = mode === 'convert' ? (wiring?.sideFiles?.[name] ?? options[name]) : [];
    return files === undefined ? undefined : [files].flat().length > 0;
  };
  const purpose = wiring?.purpose ?? PURPOSES[mode];
  const keepColumns = purpose.role === 'convert' || purpose.role === 'payroll' ? options.keepColumns : undefined;
  return { ...purpose, keepColumns, hasEnrollment: has('enrollment'), hasStaff: has('staff') };
}

/** In the mode `check`, even the rules that protect the output can be turned off. So stages that write refuse it. */
export function refuseCheckMode({ mode }: StageOptions, stage: string): void {
  if (mode === 'check') throw new UsageError(`${stage}() does not work in the mode check, which only reads.`);
}

/** A checked copy of the options that have a value. */
export function givenOptions(options: StageOptions): StageOptions {
  purposeOf(options);
  idsOfCustomRules(options.rules);
  for (const name of ['enrollment', 'history'] as const) {
    if ([options[name] ?? []].flat().some((path) => typeof path !== 'string'))
      throw new UsageError(`The option ${name} of a stage takes paths, because two stages read it.`);
  }
  const { jobs = 1, keepColumns = [] } = options;
  if (!Array.isArray(keepColumns) || keepColumns.some((title) => typeof title !== 'string'))
    throw new UsageError('keepColumns must be an array of titles.');
  if (!Number.isInteger(jobs) || jobs < 1) throw new UsageError('jobs must be a whole number from 1 up.');
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

export function hasSettings(options: StageOptions, known: Settings): boolean {
  return SETTINGS_KEYS.every((key) => known.options[key] === options[key]);
}

/** Compiles settings only if the `known` ones were made from other options. Both then share a code book. */
export function settingsOf(options: StageOptions, known?: Settings): Settings {
  if (known && hasSettings(options, known)) return known;
  // The same spec is not read again, since it may have come from a pipe.
  const hasSpec = known?.options.spec === options.spec && (options.spec || known?.options.config === options.config);
  const load = known && hasSpec ? () => known.spec : specLoader(options);
  return new Settings(options, idsOfCustomRules(options.rules), known?.spec.codeBook, load);
}
