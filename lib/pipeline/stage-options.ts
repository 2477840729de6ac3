import { Settings } from '../settings/config/settings.js';
import { idsOfCustomRules } from '../stages/check/custom-rules.js';
import type { Purpose } from '../stages/decode/input.js';
import { UsageError } from '../values/errors.js';
import type { MapOptions } from './options.js';

/** A stage takes the options that concern it, and from the stage before it any that it is not given. */
export interface StageOptions extends Omit<MapOptions, 'enrollment' | 'history'> {
  /** The paths of Enrollment files, earliest first. The mapper and the checker each read them. */
  enrollment?: string | readonly string[];
  /** The paths of Contribution files already sent. */
  history?: string | readonly string[];
  /** The input's name, for findings and for the employer and month of a CRA file. */
  fileName?: string;
  /** Which command to read like: by default `convert`. `check` takes only ESS files, and repairs and writes nothing. */
  mode?: 'convert' | 'enroll' | 'check';
}

const PURPOSES: Record<NonNullable<StageOptions['mode']>, Purpose> = {
  convert: { kind: 'contribution' },
  enroll: { kind: 'enrollment' },
  check: { exact: true },
};

const SETTINGS_KEYS = [
  'config',
  'spec',
  'employer',
  'payDate',
  'period',
  'frequency',
  'strict',
  'deriveWages',
  'padSsn',
] as const;

export function purposeOf({ mode = 'convert' }: StageOptions): Purpose {
  if (Object.hasOwn(PURPOSES, mode)) return PURPOSES[mode];
  throw new UsageError(`The mode must be one of ${Object.keys(PURPOSES).join(', ')}.`);
}

/** The mode `check` lets rules be turned off that keep an unwritable value out of a file. */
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
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Compiles settings only if the `known` ones were made from other options. */
export function settingsOf(options: StageOptions, known?: Settings): Settings {
  return known && SETTINGS_KEYS.every((key) => known.options[key] === options[key])
    ? known
    : new Settings(options, idsOfCustomRules(options.rules));
}
