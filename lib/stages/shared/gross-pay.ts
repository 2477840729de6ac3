import { dollars } from '../../values/cents.js';
import type { Problem } from '../reporter.js';

/** `parts` names what should add up to the gross pay. */
export function grossMismatch(gross: number, sum: number, parts: string): Problem {
  const message = `The gross pay is ${dollars(gross)}, but ${parts} add up to ${dollars(sum)}. The difference is ${dollars(gross - sum)}.`;
  return { rule: 'gross-mismatch', message, field: 'wages' };
}
