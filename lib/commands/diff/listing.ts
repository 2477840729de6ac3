import { ORIGIN } from '../../records/column-names.js';
import type { Field } from '../../records/fields.js';
import { maskedMember } from '../../records/members.js';
import { lineOf } from '../../records/sources.js';
import type { Spec } from '../../settings/spec/spec.js';
import type { Context } from '../../stages/context.js';
import { isValue } from '../../values/cell.js';
import { dollars } from '../../values/cents.js';
import { employerText } from '../../values/codes.js';
import { readableValue, safeText } from '../readable.js';
import { latestOf, type Matcher, type MemberChange, type Pair, type Place } from './pairs.js';

function signedDollars(cents: number): string {
  return `${cents > 0 ? '+' : ''}${dollars(cents)}`;
}

const valueAt = (spec: Spec, { block, row }: Place, field: Field): string => readableValue(spec, block, field, row);

export function describeField(spec: Spec, before: Place, after: Place, field: Field): string {
  // The tail holds personal details in columns that we do not know.
  if (field.name === 'tail') return 'tail differs';
  const [from, to] = [before, after].map(({ block, row }) => block.at(field.name, row));
  const step = field.type === 'amount' && isValue(from) && isValue(to) ? ` (${signedDollars(to - from)})` : '';
  return `${field.name} ${valueAt(spec, before, field) || 'blank'} -> ${valueAt(spec, after, field) || 'blank'}${step}`;
}

/** Remembers a field's last text, since most values repeat from one detail to the next. */
function cachedWords(spec: Spec, field: Field, word: (value: string) => string): (place: Place) => string {
  let lastCell = Number.NaN;
  let words = '';
  return (place) => {
    const cell = place.block.at(field.name, place.row);
    if (cell !== lastCell || field.type === 'text') words = word(valueAt(spec, place, field));
    lastCell = cell;
    return words;
  };
}

function keyWord({ name, type }: Field, value: string): string {
  if (type === 'flag') return value === 'yes' ? ` ${name}` : '';
  return name === 'periodEnd' ? `..${value}` : ` ${value}`;
}

/** Lists changes for people to read, with SSNs masked. */
export class ChangeLister {
  private readonly keys: ((place: Place) => string)[];
  private readonly values: ((place: Place) => string)[];
  private readonly fileLabels = new Map<string | undefined, string>();

  constructor(
    private readonly context: Context,
    { keyFields, compared }: Matcher,
  ) {
    this.keys = keyFields.map((field) => cachedWords(context.spec, field, (value) => keyWord(field, value)));
    const valueWord = ({ name }: Field, value: string): string =>
      value === '' || value === '0.00' ? '' : `${name} ${value}`;
    const shown = compared.filter(({ name }) => name !== 'tail');
    this.values = shown.map((field) => cachedWords(context.spec, field, (value) => valueWord(field, value)));
  }

  /** A line for the member, and under it each detail that was added (+), removed (-) or changed (~). */
  describe({ change, pairs }: MemberChange): string {
    const { block, row } = latestOf(pairs[0]);
    let text = `${employerText(block.at('employer', row))} ${maskedMember(block, row) ?? 'no SSN or PID'} ${change}\n`;
    for (const pair of pairs) text += this.describePair(pair);
    return text;
  }

  private describePair(pair: Pair): string {
    const { old: before, new: after } = pair;
    const place = latestOf(pair);
    const key = this.keys.map((words) => words(place)).join('');
    if (before && after) {
      const fields = pair.fields.map((field) => `      ${describeField(this.context.spec, before, after, field)}\n`);
      return `  ~${key} (${this.whereIs(before)}, ${this.whereIs(after)})\n${fields.join('')}`;
    }
    const values = this.values.map((words) => words(place)).filter(Boolean);
    return `  ${before ? '-' : '+'}${key} (${this.whereIs(place)})\n      ${values.join(', ')}\n`;
  }

  private whereIs({ block, row }: Place): string {
    const origin = block.at(ORIGIN, row);
    const name = this.context.sources.at(origin)?.name;
    if (!this.fileLabels.has(name)) this.fileLabels.set(name, name ? `${safeText(name)}:` : 'line ');
    return `${this.fileLabels.get(name)}${lineOf(origin)}`;
  }
}
