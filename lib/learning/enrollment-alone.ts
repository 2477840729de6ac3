// Without a staff list, the fields of an Enrollment detail cannot be found. They can only be shown to fit.

import { NAME_FIELDS } from '../records/fields.js';
import type { FileLayout, LayoutField } from '../settings/spec/layout.js';
import { essParser } from '../settings/spec/parse-ess-value.js';
import { Unreadable } from '../values/cell.js';
import { learnEnrollmentFrame } from './layout.js';
import { type Passes, refusal } from './passes.js';
import { type Accepted, prove } from './proof.js';
import type { SpecDraft } from './spec-draft.js';
import type { Survey } from './survey.js';

export const NEEDS_STAFF =
  'Run rsa-ess spec learn FILE --staff TABLE -o ours.yaml with the staff list that it was written from, or use rsa-ess spec import.';

/** Any text can be written back, so text that has slipped into other columns must be told by its shape. */
function fitsField(cell: string, field: LayoutField, layout: FileLayout): boolean {
  if (cell.trim() === '') return !field.required;
  if (field.type === 'amount' && /^0\d/.test(cell) && field.padding === ' ') return false;
  if (field.type === 'amount' && cell.length < field.width && field.padding === '0') return false;
  if (field.type !== 'text') return !(essParser(field, layout)(cell) instanceof Unreadable);
  if (/^ | {3}/.test(cell.trimEnd())) return false;
  if (field.name === 'suffix') return /^([a-z]+|\d[a-z]{2}) *$/i.test(cell);
  return !(NAME_FIELDS.some((name) => name === field.name) && /\d/.test(cell));
}

/** The first field that some detail does not fit. */
function misfit({ samples: { detail } }: Survey, layout: FileLayout): LayoutField | undefined {
  const { delimiter } = layout;
  const rows = detail.texts.map((text) => (delimiter ? text.split(delimiter) : undefined));
  return layout.detail.fields.find(
    (field, index) =>
      detail.size < (delimiter ? index + 1 : field.end) ||
      detail.texts.some(
        (text, row) => !fitsField(rows[row]?.[index] ?? text.slice(field.start, field.end), field, layout),
      ),
  );
}

/** Learns the format, the header and the footer. It refuses details that do not fit the fields that the draft has. */
export function* learnEnrollmentAlone(accepted: Accepted, survey: Survey, draft: SpecDraft): Passes<void> {
  learnEnrollmentFrame(survey, draft);
  const { format } = draft.whole.enrollment;
  let furthest: LayoutField | undefined;
  for (const pad of ['zero', 'space'] as const) {
    for (const decimals of ['explicit', 'implied'] as const) {
      Object.assign(format, { decimals: { value: decimals, mark: 'user' }, pad: { value: pad, mark: 'user' } });
      const spec = draft.compile();
      const field = misfit(survey, spec.layouts.enrollment);
      if (!field) return void (yield* prove(accepted, spec));
      if (field.start >= (furthest?.start ?? 0)) furthest = field;
    }
  }
  const problem = `This is an Enrollment file whose details do not have ${furthest?.name} where the built-in layout has it, and its values alone do not show the fields.`;
  throw refusal(accepted.source, 0, `${problem} ${NEEDS_STAFF}`);
}
