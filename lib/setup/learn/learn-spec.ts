import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { learnContribution } from '../../learning/contribution.js';
import { NEEDS_STAFF } from '../../learning/enrollment-alone.js';
import { refusal, runPassesAsync } from '../../learning/passes.js';
import { SpecDraft } from '../../learning/spec-draft.js';
import { Survey } from '../../learning/survey.js';
import { specLoader } from '../../pipeline/spec-loader.js';
import { Settings, type SettingsOptions } from '../../settings/config/settings.js';
import type { SpecLoader } from '../../settings/spec/load.js';
import type { InputSource } from '../../storage/inputs.js';
import { plural } from '../../values/words.js';
import { type Draft, Drafting, type DraftOptions, type Source } from '../drafting.js';
import { finishSpec } from '../finish-spec.js';
import { learnEnrollment } from './enrollment.js';

export interface LearnSpecOptions extends DraftOptions, Pick<SettingsOptions, 'config' | 'employer'> {
  /** For an Enrollment file: the staff list that it was written from. It is read as `enroll` reads it. */
  staff?: InputSource;
}

/** A configuration may already name the spec that is yet to be written. */
function baseLoader(options: LearnSpecOptions): SpecLoader {
  const { output } = options;
  const isToCome = (source: unknown): boolean =>
    options.spec === undefined && typeof output === 'string' && source === resolve(output) && !existsSync(output);
  return (source, codeBook) => specLoader(options)(isToCome(source) ? undefined : source, codeBook);
}

async function learnWithoutStaff(source: Source, options: LearnSpecOptions, drafting: Drafting): Promise<Draft> {
  const { spec, files } = new Settings(
    { config: options.config, spec: options.spec },
    [],
    undefined,
    baseLoader(options),
  );
  drafting.protect(...files);
  const draft = new SpecDraft(source, spec);
  const survey = await runPassesAsync(Survey.of(source), source.lines);
  const { kind } = survey;
  if (kind === 'enrollment')
    throw refusal(
      source,
      0,
      `This is an Enrollment file, whose fields cannot be told apart by their values. ${NEEDS_STAFF}`,
    );
  const passes = learnContribution({ source, kind, scratch: drafting.scratch }, survey, draft);
  const records = await runPassesAsync(passes, source.lines);
  draft.noteChangesBeyond([kind]);
  draft.notes.push(
    ...survey.notes,
    'The Enrollment columns, the rates and the limits cannot be learned from this file, and keep their marks.',
  );
  const summary = `Learned from ${source.name}: this spec writes its ${plural(records, 'record')} back byte for byte.`;
  return finishSpec(draft, summary);
}

/**
 * Works out a spec from a Contribution file that RSA has accepted, or from an Enrollment file and its staff list.
 * Unless that spec reads every record and writes it back byte for byte, it fails with the code `RSA_ESS_DATA` and
 * writes nothing.
 */
export function learnSpec(input: InputSource, options: LearnSpecOptions = {}): Promise<Draft> {
  return Drafting.run(options, (drafting) => {
    const source = drafting.openOne(input);
    if (options.staff === undefined) return learnWithoutStaff(source, options, drafting);
    return learnEnrollment(
      source,
      drafting.openOne(options.staff),
      { ...options, load: baseLoader(options) },
      drafting,
    );
  });
}
