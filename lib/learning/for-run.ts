// The spec for one run, from an accepted file that was given in place of a spec.

import type { FileKind } from '../records/fields.js';
import { formatOf, RECORD_NAMES, type WholeSpec } from '../settings/spec/merge.js';
import { Spec } from '../settings/spec/spec.js';
import { learnContribution } from './contribution.js';
import { learnEnrollmentAlone } from './enrollment-alone.js';
import { describeChanges } from './other-kind.js';
import type { Named, Passes } from './passes.js';
import type { Accepted } from './proof.js';
import { SpecDraft } from './spec-draft.js';
import { Survey } from './survey.js';

const assumedAmong = (entries: Record<string, { mark: string }> = {}): string[] =>
  Object.keys(entries).filter((name) => entries[name].mark === 'assumed');

function guessesOf(whole: WholeSpec, kind: FileKind): string {
  const records = RECORD_NAMES.map((record) => whole[kind][record]);
  const coded = Object.keys(whole.codes).filter((field) => records.some((fields) => field in fields));
  const guesses = {
    'the columns of': records.flatMap(assumedAmong),
    "the format's": assumedAmong(formatOf(whole, kind)),
    'codes of': coded.filter((field) => assumedAmong(whole.codes[field]).length > 0),
  };
  const parts = Object.entries(guesses).filter(([, names]) => names.length > 0);
  return parts.map(([what, names]) => `${what} ${names.join(', ')}`).join('; ') || 'nothing';
}

function contributionNotes({ source, base, whole }: SpecDraft): string[] {
  const kept = Object.keys(whole.enrollment.format);
  return [
    `The Contribution layout was learned from ${source.name} for this run. Not settled, or guessed: ${guessesOf(whole, 'contribution')}. rsa-ess spec learn explains each, and saves the layout.`,
    ...(kept.length > 0 ? [`Enrollment files keep the built-in ${kept.join(', ')}, unlike that file.`] : []),
    ...describeChanges(base.whole, whole, 'enrollment'),
  ];
}

function enrollmentNotes({ name }: Named, survey: Survey, spec: Spec): string[] {
  const { fields, length } = spec.layouts.enrollment.detail;
  const beyond = survey.samples.detail.size - (survey.delimiter ? fields.length : length);
  const rest = `Its details go on for ${beyond} more ${survey.delimiter ? 'fields' : 'columns'}, which enroll cannot fill from a staff list. `;
  return [
    `The Enrollment format, header and footer were learned from ${name} for this run. Its details fit the built-in fields 1-23, whose columns stay assumed. ${beyond > 0 ? rest : ''}rsa-ess spec learn FILE --staff TABLE learns the whole record.`,
  ];
}

/** The spec's `notes` say where it came from, and what the file left open. */
export function* learnForRun(source: Named, scratch: Accepted['scratch']): Passes<Spec> {
  const draft = new SpecDraft(source, new Spec());
  const survey = yield* Survey.of(source);
  const { kind } = survey;
  if (kind === 'contribution') yield* learnContribution({ source, kind, scratch }, survey, draft);
  else yield* learnEnrollmentAlone({ source, kind, scratch }, survey, draft);
  const spec = draft.compile();
  spec.notes.push(...(kind === 'contribution' ? contributionNotes(draft) : enrollmentNotes(source, survey, spec)));
  return spec;
}
