import { range } from '../../../records/members.js';
import { Counts } from '../../../values/counts.js';
import { BY_TITLE, type Claim, guessed, leftOpen } from '../claim.js';
import { hasAny, type SampleColumn, titleLacks, titlesOf } from './columns.js';
import { EMPLOYERS_OWN, RATE, RUNNING_TOTAL, TAX, YEARLY } from './vocabulary.js';

export interface RateOfPay {
  claim: Claim;
  /** The name of its type, if all members have the same. */
  type: Claim<string>;
}

const NOT_THE_RATE = /\b(ot|overtime|ret\w*|ers|trs|rsa|contrib\w*|ded\w*|leave|type|code|fte|comp rate|wc)\b/;

/** By its title, or else by how it compares with regular pay. Amounts are in cents. */
function typeOf(words: string, rate: number, regular: number): string {
  if (YEARLY.test(words) || (regular > 0 ? rate > 6 * regular : rate > 20_000_00)) return 'yearly';
  if (/daily|day/.test(words)) return 'daily';
  return /hour|hr/.test(words) || rate < 150_00 ? 'hourly' : 'per-period';
}

/** `regular` is each row's regular pay, if the table has any. */
export function rateOfPayOf(columns: readonly SampleColumn[], regular: readonly number[] = []): RateOfPay | undefined {
  const candidates = columns.filter(
    (column) =>
      column.isNumeric &&
      hasAny(column) &&
      (RATE.test(column.words) || /\b(salary|base (pay|comp\w*))\b/.test(column.words)) &&
      titleLacks(RUNNING_TOTAL, TAX, EMPLOYERS_OWN, NOT_THE_RATE)(column),
  );
  if (candidates.length === 0) return undefined;
  const rows = range(0, candidates[0].cents.length).filter((row) => regular.length === 0 || regular[row] > 0);
  const filled = ({ cents }: SampleColumn): number => rows.filter((row) => cents[row] > 0).length;
  const [best, ...others] = candidates.sort(
    (a, b) => filled(b) - filled(a) || Number(YEARLY.test(a.words)) - Number(YEARLY.test(b.words)),
  );
  // Hourly and salaried members may each have a column.
  const rest = others.find((other) => rows.every((row) => best.cents[row] > 0 !== other.cents[row] > 0));
  const taken = rest ? [best, rest] : [best];
  const types = new Counts(
    rows.flatMap((row) =>
      taken.flatMap(({ words, cents }) => (cents[row] > 0 ? typeOf(words, cents[row], regular[row] ?? 0) : [])),
    ),
  );
  const [usual = 'per-period', other] = types.ranked;
  const type = other
    ? leftOpen(
        usual,
        `the rates seem to be ${types.ranked.join(' and ')}, so a column or the staff list must give each member's type`,
      )
    : guessed(usual, `from the title and the amounts of the column ${best.title}`);
  return { claim: guessed(titlesOf(taken), BY_TITLE), type };
}
