import type { SpecDraft } from '../learning/spec-draft.js';
import { documentFromText } from '../settings/documents/read.js';
import { validate } from '../settings/documents/validate.js';
import { specSchema } from '../settings/spec/schema.js';
import type { Draft } from './drafting.js';
import { specText } from './spec-text.js';

/** The text of a drafted spec, with its notes. It is read back, so that a spec that cannot be used is never written. */
export function finishSpec(draft: SpecDraft, summary: string): Draft {
  const { whole } = draft.compile();
  const notes = [summary, ...draft.base.notes, ...draft.notes];
  for (const [field, table] of Object.entries(whole.codes)) {
    const lost = Object.keys(draft.base.whole.codes[field] ?? {}).filter((name) => !Object.hasOwn(table, name));
    if (lost.length > 0)
      notes.push(`Under codes.${field}, no code is left for: ${lost.join(', ')}. Add any that you use.`);
  }
  const text = specText(whole, notes);
  draft.blamingSource(() => validate(specSchema, documentFromText(text, 'its spec cannot be used')));
  return { text, notes };
}
