// Turns the survey of a file into a spec's format, and the layout of each record whose values show its fields.

import { type FileKind, knownField } from '../records/fields.js';
import { formatColumns } from '../settings/documents/scalars.js';
import { BUILT_IN } from '../settings/spec/built-in.js';
import { formatOf, type PlacedField, RECORD_NAMES, type RecordName, type WholeFormat } from '../settings/spec/merge.js';
import type { FieldData } from '../settings/spec/schema.js';
import { commonest } from '../values/counts.js';
import { slotsOf } from './fit.js';
import { keepEnrollmentFormat } from './other-kind.js';
import { type Named, refusal } from './passes.js';
import { type Cut, type Placed, segment } from './segment.js';
import type { SpecDraft } from './spec-draft.js';
import type { Survey } from './survey.js';

/** Increase first. */
const FLAG_PAIRS = ['+-', 'ID', ' -', 'PN', 'AS', '01'];

function cutsOf(record: RecordName, { kind, samples, delimiter }: Survey, source: Named): Cut[] {
  const { texts, lines } = samples[record];
  const tryFirst = (count: number) => segment(slotsOf(kind, record), texts.slice(0, count), delimiter);
  let failure = tryFirst(texts.length);
  if (failure.cuts.length > 0) return failure.cuts;
  // The line to blame is the first with which no cut is left.
  let [sound, faulty] = [0, texts.length];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    const result = tryFirst(middle);
    if (result.cuts.length > 0) sound = middle;
    else [faulty, failure] = [middle, result];
  }
  const what = failure.stuckAt
    ? `No columns of this ${record} can be its ${failure.stuckAt}`
    : `The ${record} ends with something that no spec can write`;
  const advice = 'If RSA has accepted the file, take the layout from its table with rsa-ess spec import.';
  throw refusal(source, lines[faulty - 1], `${what}${sound > 0 ? `, given the ${record}s before it` : ''}. ${advice}`);
}

function learnFlags(fields: readonly Placed[], { whole: { format }, notes }: SpecDraft): void {
  const flags = fields.filter(({ type }) => type === 'sign').flatMap(({ values }) => values.map((flag) => flag || ' '));
  const usual = commonest(flags) ?? '+';
  const other = flags.find((flag) => flag !== usual);
  const pair = FLAG_PAIRS.find((known) => known.includes(usual) && known.includes(other ?? usual));
  // Zero amounts carry the increase flag. So if the flags do not say which is which, the commoner is the increase.
  const isTelling = pair !== undefined && !/\d/.test(pair);
  const [increase, decrease] = isTelling ? pair : [usual, other ?? pair?.replace(usual, '') ?? '-'];
  for (const key of ['increase', 'decrease'] as const) {
    const value = { increase, decrease }[key];
    const isSeen = flags.includes(value);
    format[key] = { value, mark: isSeen && (isTelling || key === 'increase') ? 'user' : 'assumed' };
    if (!isSeen) notes.push(`The file has no ${key}, so its flag "${value}" is a guess.`);
    else if (format[key].mark === 'assumed') notes.push(`The rarer flag, "${value}", is assumed to mean ${key}.`);
  }
}

function separatorsOf({ lineEnds, delimiter }: Survey): Pick<WholeFormat, 'lineEnd' | 'delimiter'> {
  const [lineEnd, ...otherEnds] = lineEnds.ranked;
  return {
    lineEnd: { value: lineEnd, mark: otherEnds.length > 0 ? 'assumed' : 'user' },
    delimiter: { value: delimiter ?? null, mark: 'user' },
  };
}

function learnFormat(fields: readonly Placed[], survey: Survey, draft: SpecDraft): void {
  const { format } = draft.whole;
  Object.assign(format, separatorsOf(survey));
  const amounts = fields.filter(({ type }) => type === 'amount');
  const decimals = commonest(amounts.flatMap(({ style }) => style.decimals ?? []));
  const pad = commonest(amounts.flatMap(({ style }) => style.pad ?? []));
  const align = commonest(
    fields.flatMap(({ type, style }) => (type === 'amount' || type === 'pid' ? [] : (style.align ?? []))),
  );
  if (decimals) format.decimals = { value: decimals, mark: 'user' };
  if (pad) format.pad = { value: pad, mark: 'user' };
  if (align) format.align = { value: align, mark: 'user' };
  learnFlags(fields, draft);
}

/** What a field needs to say besides its columns. */
function traitsOf(
  field: Placed,
  kind: FileKind,
  record: RecordName,
  { whole, notes }: SpecDraft,
): Omit<FieldData, 'columns'> {
  const { name, type, style, values } = field;
  const format = formatOf(whole, kind);
  const builtIn: Record<string, FieldData | undefined> = BUILT_IN[kind][record];
  const hasBlanks = type !== 'sign' && values.includes('');
  const usualAlign = type === 'amount' || type === 'pid' ? 'right' : format.align.value;
  const traits = {
    required: !hasBlanks && (builtIn[name]?.required ?? true),
    decimals: style.decimals === format.decimals.value ? undefined : style.decimals,
    pad: style.pad === (type === 'pid' ? 'zero' : format.pad.value) ? undefined : style.pad,
    align: style.align === usualAlign ? undefined : style.align,
  };
  if (hasBlanks && builtIn[name]?.required)
    notes.push(`${name} is blank in some records, so it is not required. A conversion may write 0 there.`);
  if (knownField(name)) return traits;
  if (type === 'amount') {
    const isZero = !hasBlanks && values.every((value) => Number(value) === 0);
    notes.push(
      `${name} is an amount that RSA's field mapping does not name. An input column of its name fills it${isZero ? ', and 0 otherwise' : ''}. ` +
        'If it is post-tax RSA-1, rename it rsa1PostTax.',
    );
    return { type, ...traits, default: isZero ? 0 : undefined };
  }
  if (type === 'text')
    notes.push(
      `${name} is the end of the ${record}, which could not be split into fields. An input column of its name fills it.`,
    );
  return { type: type as FieldData['type'], ...traits };
}

function placeFields(record: RecordName, [best, ...rivals]: Cut[], survey: Survey, draft: SpecDraft): void {
  const isUnsettled = (field: Placed): boolean => {
    if (survey.delimiter) return field.style.pad !== 'zero' && /amount|pid|label|text/.test(field.type);
    return rivals.some(
      ({ fields }) =>
        !fields.some(({ name, start, end }) => name === field.name && start === field.start && end === field.end),
    );
  };
  const earlier = draft.whole[survey.kind][record];
  const placed = best.fields.map((field): [string, PlacedField] => {
    const columns = formatColumns(field);
    const { title, default: fallback, ...was } = earlier[field.name] ?? {};
    const isConfirmed = was.mark === 'confirmed' && was.columns === columns;
    const mark = isConfirmed ? 'confirmed' : isUnsettled(field) || field.type === 'text' ? 'assumed' : 'user';
    return [field.name, { columns, title, default: fallback, ...traitsOf(field, survey.kind, record, draft), mark }];
  });
  draft.whole[survey.kind][record] = Object.fromEntries(placed);
  const open = placed.filter(([, { mark }]) => mark === 'assumed');
  if (open.length > 0 && survey.delimiter)
    draft.notes.push(
      `A delimited file does not show how long a value may be. Not settled: the widths of ${open.map(([name]) => name).join(', ')}.`,
    );
  else if (open.length > 0)
    draft.notes.push(
      `Not settled, because other columns fit the ${record}s as well: ${open.map(([name, { columns }]) => `${name} ${columns}`).join(', ')}. ` +
        'A file with more members and more kinds of pay settles more.',
    );
  const lacking = Object.keys(earlier).filter((name) => !placed.some(([found]) => found === name));
  if (lacking.length > 0) draft.notes.push(`The file's ${record}s have no ${lacking.join(' or ')}.`);
}

/** Learns all of an Enrollment file but its details, whose values do not show where one field ends. */
export function learnEnrollmentFrame(survey: Survey, draft: SpecDraft): void {
  const { enrollment } = draft.whole;
  Object.assign(enrollment.format, separatorsOf(survey));
  for (const record of ['header', 'footer'] as const) {
    const cuts = cutsOf(record, survey, draft.source);
    placeFields(record, cuts, survey, draft);
    const version = cuts[0].fields.find(({ name }) => name === 'formatVersion');
    if (version) enrollment.formatVersion = { value: version.values[0], mark: 'user' };
    const [text, ...others] = new Set(cuts[0].fields.find(({ name }) => name === 'extraCode')?.values);
    // Six digits may be the day on which the file was written, which later files must not repeat.
    if (text && others.length === 0 && !/\d{6}/.test(text)) {
      enrollment.header.extraCode.default = text;
      draft.notes.push("extraCode has the accepted header's text as its default. Confirm that it never changes.");
    }
  }
}

export function learnContributionLayout(survey: Survey, draft: SpecDraft): void {
  const cuts = RECORD_NAMES.map((record) => cutsOf(record, survey, draft.source));
  const fields = cuts.flatMap(([best]) => best.fields);
  learnFormat(fields, survey, draft);
  draft.notes.push(...keepEnrollmentFormat(draft.base.whole, draft.whole));
  for (const [index, record] of RECORD_NAMES.entries()) placeFields(record, cuts[index], survey, draft);
  for (const { name, type, values } of fields) {
    if (type === 'code') draft.resizeCodes(name, Math.max(...values.map(({ length }) => length)));
    if (name === 'formatVersion' && values[0] !== draft.whole.contribution.formatVersion.value)
      draft.whole.contribution.formatVersion = { value: values[0], mark: 'user' };
    if (type === 'pid' && !values.some(Boolean) && !survey.delimiter)
      draft.notes.push(
        'No record has a PID, so it is given the blank columns after the SSN, and its zero fill is a guess.',
      );
  }
}
