// Works out which of a register's amounts are pay, the contribution and RSA-1. It serves columns and pay codes alike.

import { shareOf } from '../../../values/counts.js';
import { plural } from '../../../values/words.js';
import { BY_TITLE, type Claim, guessed, leftOpen, proved } from '../claim.js';
import { type Amounts, addUp, hasAny, titleHas, titleLacks } from './columns.js';
import { RateProof, setsAddingUpTo, type Withheld, withheldIn } from './proofs.js';
import {
  ALLOWANCE,
  DEFERRAL,
  EMPLOYERS_OWN,
  GROSS,
  NET,
  OTHER_DEDUCTION,
  PAY,
  RATE,
  RETIREMENT,
  RSA_1,
  RUNNING_TOTAL,
  reasonOf,
  TAX,
  WAGE_BASE,
  YEARLY,
} from './vocabulary.js';

/** What else is known of the same checks. */
export interface Evidence {
  /** The published rates, in percent. */
  rates: readonly number[];
  /** The contributions that the CRA files give. */
  fromCra: readonly Withheld[];
}

export interface PayFindings {
  gross?: Claim<Amounts>;
  /** Each kind of pay with its payment reason. The reason is missing where the register has only one amount of pay. */
  pay: Map<Amounts, Claim<string | undefined>>;
  contribution?: Claim<Amounts[]>;
  rsa1?: Claim<Amounts[]>;
  /** Deferred pay whose title does not say that it is RSA-1. */
  deferrals: Amounts[];
  isNegative: boolean;
  /** Whether the CRA contributions are a published rate of this pay. */
  provesCra: boolean;
  /** By check, the rate of its contribution: 0 for none, and undefined if that is not known. */
  rateOfCheck: (number | undefined)[];
}

const isNamedPay = ({ words }: Amounts): boolean => reasonOf(words) !== undefined || ALLOWANCE.test(words);
const sumOf = ({ cents }: Amounts): number => cents.reduce((sum, amount) => sum + amount, 0);

/** Whether a title says that its amount is withheld, or is the employer's own cost. */
export const isNamedDeduction = (amounts: Amounts): boolean =>
  titleHas(NET, EMPLOYERS_OWN, RSA_1, DEFERRAL)(amounts) ||
  (titleHas(TAX, OTHER_DEDUCTION, RETIREMENT)(amounts) && !isNamedPay(amounts));

/** The gross pay and the amounts that add up to it. Of several such sets, the one with the most kinds of pay is taken. */
function splitOfGross(amounts: readonly Amounts[]): { gross: Amounts; parts: Amounts[]; checks: number } | undefined {
  const totals = amounts
    .filter(titleHas(GROSS))
    .filter(titleLacks(WAGE_BASE, YEARLY, RATE))
    .filter((each) => hasAny(each) && !isNamedDeduction(each));
  const worth = (set: Amounts[]): number =>
    set.reduce(
      (sum, part) => sum + 2 + 2 * Number(isNamedPay(part)) + Number(/pay|earn|amt|amount/.test(part.words)),
      0,
    );
  for (const gross of totals.sort((a, b) => sumOf(b) - sumOf(a))) {
    const mayBePart = (each: Amounts): boolean =>
      each !== gross && !isNamedDeduction(each) && shareOf(each.cents, (cents) => cents < 0) < 0.25;
    const found = setsAddingUpTo(gross, amounts.filter(titleLacks(WAGE_BASE, RATE)).filter(mayBePart))
      .filter(({ set }) => set.length > 1 || (isNamedPay(set[0]) && !/^(base )?salary$/.test(set[0].words)))
      .sort((a, b) => b.checks - a.checks || worth(b.set) - worth(a.set));
    if (found.length > 0) return { gross, parts: found[0].set, checks: found[0].checks };
  }
  return undefined;
}

interface Contributions {
  /** The register's amounts that hold them. Empty if they come from the CRA files. */
  sources: Amounts[];
  isNegative: boolean;
  proof: RateProof;
  pensionable: Amounts[];
}

/** Tries each way to read the pay in `readings`, and takes the one on which the most contributions fit. */
function contributionsOf(
  candidates: readonly Amounts[],
  readings: readonly Amounts[][],
  { rates, fromCra }: Evidence,
): Contributions | undefined {
  const attempt = (sources: Amounts[]): Contributions | undefined => {
    const cents = addUp(sources);
    const isNegative = cents.filter((amount) => amount < 0).length > cents.filter((amount) => amount > 0).length;
    const proof = new RateProof(
      sources.length > 0 ? withheldIn(cents.map((amount) => (isNegative ? -amount : amount))) : fromCra,
      rates,
    );
    const [pensionable = []] = readings
      .map((parts) => proof.bestOf(parts))
      .sort((a, b) => proof.countOn(b) - proof.countOn(a));
    return proof.holdsOn(pensionable) ? { sources, isNegative, proof, pensionable } : undefined;
  };
  // Each tier may have its own column or code. Two that fit on one check cannot both be the member's.
  const fitting = candidates.filter((each) => hasAny(each) && attempt([each]));
  const overlap = fitting[0]?.cents.some((_, check) => fitting.filter(({ cents }) => cents[check] !== 0).length > 1);
  return (fitting.length > 0 && !overlap ? attempt(fitting) : undefined) ?? attempt([]);
}

function reasonClaim(
  part: Amounts,
  isPensionable: boolean | undefined,
  inGross: string | undefined,
): Claim<string | undefined> {
  const reason = ALLOWANCE.test(part.words) ? undefined : reasonOf(part.words);
  const evidence = [inGross, isPensionable === true && 'contributions were withheld from it']
    .filter(Boolean)
    .join(', and ');
  if (isPensionable === false) {
    const why = `${inGross ? `${inGross}, but ` : ''}no contribution was withheld from it`;
    return (inGross ? proved : leftOpen)(reason === 'overtime' ? 'non-pensionable-overtime' : 'non-pensionable', why);
  }
  if (!reason)
    return leftOpen(
      ALLOWANCE.test(part.words) && !isPensionable ? 'non-pensionable' : 'regular',
      `${evidence || 'it may be pay'}, but its title does not say which payment reason it has`,
    );
  // Only the contributions can show whether such pay is pensionable.
  if (reason === 'lump-sum' && !isPensionable)
    return leftOpen(reason, 'use this if contributions are withheld from it; if they are not, it is non-pensionable');
  return evidence
    ? proved(reason, evidence)
    : leftOpen(
        reason,
        'check that it is pay for this period, since neither a gross pay nor the contributions confirm it',
      );
}

function rsa1Of(amounts: readonly Amounts[]): Claim<Amounts[]> | undefined {
  const named = amounts.filter(titleHas(RSA_1)).filter(titleLacks(EMPLOYERS_OWN, YEARLY, WAGE_BASE, RATE));
  const parts = named.filter(titleLacks(/\b(total|tot|elect\w*)\b/));
  const isRepeat = (each: Amounts): boolean =>
    hasAny(each) && parts.some((other) => other !== each && `${other.cents}` === `${each.cents}`);
  const isPlain = (each: Amounts): boolean =>
    /^(ee |employee )?(rsa ?(1|one|i))( ?(457 ?b?|current|curr?|amt|amount|ded\w*|def\w*|comp\w*|contrib\w*|ee|plan|pre ?tax|post ?tax|roth|catch ?up|this period|withheld))*$/.test(
      each.words,
    );
  if (named.length === 0) return undefined;
  const isClear =
    parts.length === 1 ||
    (parts.length > 1 && !parts.some(isRepeat) && parts.filter(hasAny).filter((each) => !isPlain(each)).length === 0);
  return isClear
    ? guessed(parts, BY_TITLE)
    : leftOpen(named, "keep only the titles that hold this period's RSA-1 deduction");
}

/** The amounts that their titles nominate for each part. The arithmetic then decides among them. */
interface Candidates {
  /** Their titles name a kind of pay, such as overtime. */
  named: Amounts[];
  /** They may be pay or a total of pay, but their titles name no kind. */
  totals: Amounts[];
  retirement: Amounts[];
}

function candidatesIn(current: readonly Amounts[], codes: readonly Amounts[]): Candidates {
  const named = current.filter((each) => isNamedPay(each) && !isNamedDeduction(each) && !WAGE_BASE.test(each.words));
  const totals = current
    .filter((each) => titleHas(GROSS, PAY, WAGE_BASE)(each) || (codes.includes(each) && !isNamedDeduction(each)))
    .filter((each) => hasAny(each) && !named.includes(each) && titleLacks(NET, TAX, EMPLOYERS_OWN, RSA_1)(each));
  const notWithheld = /\b(wages?|earn\w*|salary|base|fica|tier$|^tier \d$)\b/;
  const retirement = current
    .filter(titleHas(RETIREMENT))
    .filter(titleLacks(RSA_1, DEFERRAL, EMPLOYERS_OWN, WAGE_BASE, GROSS, notWithheld));
  return { named, totals, retirement };
}

/** The sets of amounts that could be all the pay: the kinds of pay together, or any one total. */
function possiblePay({ named, totals }: Candidates): Amounts[][] {
  const unnamed = totals.filter(titleLacks(GROSS, WAGE_BASE, RETIREMENT, OTHER_DEDUCTION, DEFERRAL));
  return [[...named, ...unnamed].filter(hasAny), ...totals.map((total) => [total])];
}

/** Undefined if the contributions do not show it. */
const bearsContribution = (part: Amounts, contributions?: Contributions): boolean | undefined =>
  contributions?.proof.isPensionable(part, contributions.pensionable);

/** The pay of a register in which `parts` add up to the gross pay. */
function payWithGross(
  parts: readonly Amounts[],
  { named }: Candidates,
  contributions?: Contributions,
): PayFindings['pay'] {
  const pay: PayFindings['pay'] = new Map();
  for (const part of parts)
    pay.set(part, reasonClaim(part, bearsContribution(part, contributions), 'it is part of the gross pay'));
  // A column that is empty this month may have pay the next. If the guess is wrong, the gross pay will not add up.
  for (const part of named.filter((each) => !hasAny(each))) {
    const reason = reasonOf(part.words);
    const isClear = reason && reason !== 'lump-sum' && !ALLOWANCE.test(part.words);
    pay.set(
      part,
      isClear
        ? guessed(reason, `${BY_TITLE}; it has no amounts yet`)
        : {
            ...reasonClaim(part, undefined, undefined),
            why: 'it has no amounts yet, so nothing shows whether contributions are withheld from it',
          },
    );
  }
  return pay;
}

/** The pay of a register in which no amounts add up to a gross pay. Only the contributions can prove it. */
function payWithoutGross({ named, totals }: Candidates, contributions?: Contributions): PayFindings['pay'] {
  const pay: PayFindings['pay'] = new Map();
  const pensionable = contributions?.pensionable ?? [];
  const isPensionable = (part: Amounts): boolean | undefined => bearsContribution(part, contributions);
  if (pensionable.length === 1 && !named.includes(pensionable[0])) {
    const other = named.find((each) => hasAny(each) && reasonOf(each.words) !== 'regular');
    const why = 'the contributions match an RSA rate times this pay';
    pay.set(
      pensionable[0],
      other
        ? leftOpen(undefined, `${why}, but using it would report ${other.title} as regular pay`)
        : proved(undefined, why),
    );
  } else if (pensionable.length > 0 || (totals.length === 0 && named.some(hasAny))) {
    // Regular pay that most checks have, and that bears no contribution, is a rate of pay or another sum of the same pay.
    const isPay = (part: Amounts): boolean =>
      hasAny(part) &&
      !(reasonOf(part.words) === 'regular' && isPensionable(part) === false && shareOf(part.cents, Boolean) > 0.5);
    for (const part of new Set([...pensionable, ...named.filter(isPay)]))
      pay.set(part, reasonClaim(part, isPensionable(part), undefined));
  } else if (totals.length > 0) {
    const [likeliest] = [...totals.filter(titleHas(GROSS)), ...totals];
    pay.set(
      likeliest,
      leftOpen(undefined, 'check that it is the pay for this period, since no contribution confirms it'),
    );
  }
  return pay;
}

function ratesOfChecks(checkCount: number, contributions?: Contributions): PayFindings['rateOfCheck'] {
  if (!contributions) return new Array(checkCount).fill(undefined);
  const { sources, proof, pensionable } = contributions;
  // Only a register with a contribution of its own shows that a check had none.
  const rates: PayFindings['rateOfCheck'] = addUp(pensionable, checkCount).map((wages) =>
    sources.length > 0 && wages !== 0 ? 0 : undefined,
  );
  for (const each of proof.withheld) for (const check of each.checks) rates[check] = proof.rateOn(each, pensionable);
  return rates;
}

function contributionClaim({ retirement }: Candidates, contributions?: Contributions): PayFindings['contribution'] {
  if (contributions?.sources.length) {
    const { sources, proof, pensionable } = contributions;
    const checks = `${proof.countOn(pensionable)} of ${plural(proof.withheld.length, 'check')}`;
    return proved(sources, `it matches an RSA rate times the pay on ${checks}`);
  }
  const unproved = retirement.filter(hasAny);
  return unproved.length > 0
    ? leftOpen(
        unproved,
        "it does not match any RSA rate times the pay; keep only the titles that hold the member's own contribution",
      )
    : undefined;
}

/** `codes` are those of the amounts that are pay codes. Any of them may be a kind of pay, whatever its name. */
export function findPay(all: readonly Amounts[], evidence: Evidence, codes: readonly Amounts[] = []): PayFindings {
  const checkCount = all[0]?.cents.length ?? 0;
  const amounts = all.filter(titleLacks(RUNNING_TOTAL));
  const current = amounts.filter(titleLacks(YEARLY, RATE));
  const split = splitOfGross(amounts);
  const candidates = candidatesIn(current, codes);
  const contributions = contributionsOf(
    [...candidates.retirement, ...current.filter(titleHas(/^tier \d$/))],
    (split ? [split.parts] : possiblePay(candidates)).filter(({ length }) => length > 0),
    evidence,
  );
  return {
    gross:
      split &&
      proved(split.gross, `the kinds of pay add up to it on ${split.checks} of ${plural(checkCount, 'check')}`),
    pay: split ? payWithGross(split.parts, candidates, contributions) : payWithoutGross(candidates, contributions),
    contribution: contributionClaim(candidates, contributions),
    rsa1: rsa1Of(amounts),
    deferrals: current
      .filter(titleHas(DEFERRAL))
      .filter(titleLacks(RSA_1, EMPLOYERS_OWN, WAGE_BASE, /\b40[13]/))
      .filter(hasAny),
    isNegative: contributions?.isNegative ?? false,
    provesCra: new RateProof(evidence.fromCra, evidence.rates).holdsOn(contributions?.pensionable ?? []),
    rateOfCheck: ratesOfChecks(checkCount, contributions),
  };
}
