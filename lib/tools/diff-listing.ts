import { ORIGIN } from '../records/block.js';
import { maskedMember } from '../records/members.js';
import { lineOf } from '../records/sources.js';
import type { Field } from '../spec/fields.js';
import { isValue } from '../values/cell.js';
import { dollars } from '../values/cents.js';
import { codeText } from '../values/codes.js';
import { latestOf, type Matcher, type MemberChange, type Pair, type Place } from './diff-pairs.js';
import { readableValue, safeText } from './readable.js';

function signedDollars(cents: number): string {
  return `${cents > 0 ? '+' : ''}${dollars(cents)}`;
}

const valueAt = ({ block, row }: Place, field: Field): string => readableValue(block, field, row);

function whereIs({ block, row }: Place): string {
  const origin = block.at(ORIGIN, row);
  const name = block.sources.at(origin)?.name;
  return `${name ? `${safeText(name)}:` : 'line '}${lineOf(origin)}`;
}

function describeKey(place: Place, fields: readonly Field[]): string {
  const words = fields.map((field) => {
    const value = valueAt(place, field);
    if (field.type === 'flag') return value === 'yes' ? ` ${field.name}` : '';
    return field.name === 'periodEnd' ? `..${value}` : ` ${value}`;
  });
  return words.join('');
}

export function describeField(before: Place, after: Place, field: Field): string {
  // The tail holds personal details in columns that we do not know.
  if (field.name === 'tail') return 'tail differs';
  const [from, to] = [before, after].map(({ block, row }) => block.at(field.name, row));
  const step = field.type === 'amount' && isValue(from) && isValue(to) ? ` (${signedDollars(to - from)})` : '';
  return `${field.name} ${valueAt(before, field) || 'blank'} -> ${valueAt(after, field) || 'blank'}${step}`;
}

function describePair(pair: Pair, { keyFields, compared }: Matcher): string {
  const { old: before, new: after } = pair;
  const place = latestOf(pair);
  const places = [before, after].flatMap((each) => (each ? whereIs(each) : []));
  const heading = `  ${before ? (after ? '~' : '-') : '+'}${describeKey(place, keyFields)} (${places.join(', ')})\n`;
  if (before && after)
    return heading + pair.fields.map((field) => `      ${describeField(before, after, field)}\n`).join('');
  const values = compared.flatMap((field) => {
    const value = field.name === 'tail' ? '' : valueAt(place, field);
    return value === '' || value === '0.00' ? [] : `${field.name} ${value}`;
  });
  return `${heading}      ${values.join(', ')}\n`;
}

/** A line for the member, and under it each detail that was added (+), removed (-) or changed (~). */
export function describeChange({ change, pairs }: MemberChange, matcher: Matcher): string {
  const { block, row } = latestOf(pairs[0]);
  const heading = `${codeText(block.at('employer', row))} ${maskedMember(block, row) ?? 'no SSN or PID'} ${change}\n`;
  return heading + pairs.map((pair) => describePair(pair, matcher)).join('');
}
