import { type FieldName, fieldNamed, wordsFor } from '../../records/fields.js';
import type { Money } from '../../records/money.js';
import { dollars } from '../../values/cents.js';
import type { Context } from '../context.js';

/**
 * Reports money that was read but would not be written, or the reverse. The split at the IRS limit moves wages between
 * two fields, so those count as one.
 */
export function checkBalance(context: Context, due: Money, encoded: Money): void {
  const sumOf = (money: Money, name: FieldName): bigint =>
    (money[name] ?? 0n) + (name === 'wages' ? (money.excessWages ?? 0n) : 0n);
  for (const name of Object.keys({ ...due, ...encoded }).map(fieldNamed)) {
    const [read, written] = [sumOf(due, name), sumOf(encoded, name)];
    if (name === 'excessWages' || read === written) continue;
    const message = `${dollars(read)} of ${wordsFor(name)} came in, but ${dollars(written)} would go out.`;
    context.findings.atLine(undefined, 0, { rule: 'money-unbalanced', message, field: name });
  }
}
