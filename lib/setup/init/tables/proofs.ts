// The arithmetic that shows what a register's amounts are.

import { range } from '../../../records/members.js';
import { type Amounts, addUp } from './columns.js';

/** What was withheld from some checks together: from one check, or from all of a member's in a month. */
export interface Withheld {
  checks: number[];
  cents: number;
}

const MOST_STEPS = 50_000;
const CHECKS_SEARCHED = 200;
/** A few rows of a real register are corrections, or wrong. */
const LEAST_SHARE_ADDING_UP = 0.9;
/** Members above the IRS limit, refunds and corrections are not at a published rate. */
export const LEAST_SHARE_AT_RATE = 0.7;

/** The sets of `parts` that come to `total` on each of these checks, on which no amount may be below zero. */
function exactSets(total: Amounts, parts: readonly Amounts[], checks: readonly number[]): Amounts[][] {
  const sizeOf = ({ cents }: Amounts): number => checks.reduce((sum, check) => sum + cents[check], 0);
  const sorted = parts.filter((part) => sizeOf(part) > 0).sort((a, b) => sizeOf(b) - sizeOf(a));
  const later = sorted.map((_, index) =>
    checks.map((check) => sorted.slice(index).reduce((sum, { cents }) => sum + cents[check], 0)),
  );
  const found: Amounts[][] = [];
  let steps = 0;
  const search = (index: number, left: number[], taken: Amounts[]): void => {
    if (left.every((cents) => cents === 0)) found.push(taken);
    else if (
      index < sorted.length &&
      ++steps < MOST_STEPS &&
      left.every((cents, at) => cents >= 0 && cents <= later[index][at])
    ) {
      const part = sorted[index];
      search(
        index + 1,
        left.map((cents, at) => cents - part.cents[checks[at]]),
        [...taken, part],
      );
      search(index + 1, left, taken);
    }
  };
  search(
    0,
    checks.map((check) => total.cents[check]),
    [],
  );
  return found.filter(({ length }) => length > 0);
}

/** Each set of `parts` that adds up to `total`, with the number of checks on which it does. */
export function setsAddingUpTo(total: Amounts, parts: readonly Amounts[]): { set: Amounts[]; checks: number }[] {
  const all = range(0, total.cents.length);
  const isPositive = (check: number): boolean => [total, ...parts].every(({ cents }) => cents[check] >= 0);
  // Each part must be among the checks that are searched, however seldom it is paid.
  const rare = parts.map(({ cents }) => all.findIndex((check) => cents[check] > 0 && isPositive(check)));
  const searched = [
    ...new Set([...rare.filter((check) => check >= 0), ...all.filter(isPositive).slice(0, CHECKS_SEARCHED)]),
  ];
  const agreeing = (set: Amounts[]): number => addUp(set).filter((sum, check) => sum === total.cents[check]).length;
  // A wrong row spoils any search that has it, so the checks are also searched without each third.
  for (const checks of [searched, ...[0, 1, 2].map((third) => searched.filter((_, at) => at % 3 !== third))]) {
    const sets = exactSets(total, parts, checks).map((found) => {
      const others = parts.filter((part) => !found.includes(part) && checks.every((check) => part.cents[check] === 0));
      const set = [...found];
      for (const part of others) if (agreeing([...set, part]) > agreeing(set)) set.push(part);
      return { set, checks: agreeing(set) };
    });
    const good = sets.filter((each) => each.checks >= all.length * LEAST_SHARE_ADDING_UP);
    if (good.length > 0) return good;
  }
  return [];
}

/** The published rate, in percent, at which these wages give this contribution. Each of its parts may be off by a cent. */
export function rateOf(
  contribution: number,
  wages: number | undefined,
  rates: readonly number[],
  parts = 1,
): number | undefined {
  return wages ? rates.find((rate) => Math.abs((wages * rate) / 100 - contribution) <= parts) : undefined;
}

export const withheldIn = (cents: readonly number[]): Withheld[] =>
  cents.flatMap((amount, check) => (amount === 0 ? [] : { checks: [check], cents: amount }));

/** Finds the pay on which contributions are at a published rate. */
export class RateProof {
  constructor(
    readonly withheld: readonly Withheld[],
    private readonly rates: readonly number[],
  ) {}

  rateOn({ checks, cents }: Withheld, pay: readonly Amounts[]): number | undefined {
    let [wages, parts] = [0, 0];
    for (const each of pay) {
      for (const check of checks) {
        wages += each.cents[check];
        parts += Number(each.cents[check] !== 0);
      }
    }
    return rateOf(cents, wages, this.rates, parts);
  }

  countOn(pay: readonly Amounts[], withheld = this.withheld): number {
    return withheld.filter((each) => this.rateOn(each, pay) !== undefined).length;
  }

  holdsOn(pay: readonly Amounts[]): boolean {
    return this.withheld.length > 0 && this.countOn(pay) >= this.withheld.length * LEAST_SHARE_AT_RATE;
  }

  /** The parts on which most contributions fit, found by taking one in or out for as long as that helps. */
  bestOf(parts: readonly Amounts[]): Amounts[] {
    const best = (sets: Amounts[][]): Amounts[] =>
      sets.map((set) => ({ set, count: this.countOn(set) })).reduce((a, b) => (b.count > a.count ? b : a)).set;
    for (let pay = best([[...parts], ...parts.map((part) => [part])]); ; ) {
      const toggled = parts.map((part) => parts.filter((each) => pay.includes(each) !== (each === part)));
      const next = best([pay, ...toggled]);
      if (next === pay) return pay;
      pay = next;
    }
  }

  /** Whether a part bears a contribution, by the checks that have both. Undefined if they do not show it. */
  isPensionable(part: Amounts, pensionable: readonly Amounts[]): boolean | undefined {
    const withheld = this.withheld.filter(({ checks }) => checks.some((check) => part.cents[check] !== 0));
    const others = pensionable.filter((each) => each !== part);
    const [within, without] = [this.countOn([...others, part], withheld), this.countOn(others, withheld)];
    return within === without || Math.max(within, without) < withheld.length * LEAST_SHARE_AT_RATE
      ? undefined
      : within > without;
  }
}
