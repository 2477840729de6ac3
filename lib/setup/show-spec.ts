import { settingsOf } from '../pipeline/stage-options.js';
import type { SettingsOptions } from '../settings/config/settings.js';
import { plural } from '../values/words.js';
import { type Draft, Drafting, type DraftOptions } from './drafting.js';
import { specText } from './spec-text.js';

export interface ShowSpecOptions extends Pick<SettingsOptions, 'config' | 'spec'>, Pick<DraftOptions, 'output'> {}

/** The spec in use, as a commented file with each value's mark. */
export function showSpec(options: ShowSpecOptions = {}): Promise<Draft> {
  return Drafting.run(options, async (drafting) => {
    const { spec, files } = settingsOf({ config: options.config, spec: options.spec });
    drafting.protect(...files);
    const assumed = spec.assumedValues(['contribution', 'enrollment']);
    const note = `The spec has ${plural(assumed, 'assumed value')}. rsa-ess spec learn and rsa-ess spec import settle the layouts.`;
    return { text: specText(spec.whole, spec.notes), notes: [...spec.notes, ...(assumed > 0 ? [note] : [])] };
  });
}
