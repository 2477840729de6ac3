// A made-up year of a whole state's pay. A member and a check are pure functions of their place, so none is kept.

import { addDays, fiscalYear, lastDayOf, monthOf } from '../../values/dates.js';
import { shareCents } from '../../values/rates.js';
import { contributionOn, nameOf, sampleEmployer, sampleSsn, scramble } from './staff.js';

export const STATE_MEMBERS = 110_000;
/** More would use up the employer codes. */
export const MOST_STATE_MEMBERS = 5_000_000;
export const STATE_MONTHS = Array.from({ length: 12 }, (_, index) => 2017_01 + index);

/** The classifications and groups are made up. Schools have only the first two. */
export const STATE_GROUPS = [
  { classification: '10', group: 'TIER1', rate: 7.5 },
  { classification: '11', group: 'TIER2', rate: 6 },
  { classification: '30', group: 'FLC1', rate: 8.5 },
  { classification: '31', group: 'FLC2', rate: 7 },
] as const;

const FIRST_FISCAL_MONTH = 10;
const IRS_LIMITS: Record<number, number> = { 2017: 265_000_00, 2018: 270_000_00 };
const HOURS_A_YEAR = 2080;
const LARGEST_EMPLOYER = 15_000;

const CHECKS_A_YEAR = { weekly: 52, biweekly: 26, semimonthly: 24, monthly: 12 };
type Frequency = keyof typeof CHECKS_A_YEAR;

/** Each list has ten entries, of which one is drawn. */
const inTenths = <T>(...shares: [T, number][]): T[] => shares.flatMap(([value, count]) => Array<T>(count).fill(value));

const SCHOOLS = {
  plan: 'T',
  medianSize: 330,
  sizeSpread: 1.3,
  hourlyPercent: 15,
  frequencies: inTenths<Frequency>(['biweekly', 1], ['semimonthly', 1], ['monthly', 8]),
  groups: inTenths([0, 6], [1, 4]),
};
const AGENCIES: typeof SCHOOLS = {
  plan: 'E',
  medianSize: 20,
  sizeSpread: 1.7,
  hourlyPercent: 60,
  frequencies: inTenths<Frequency>(['weekly', 1], ['biweekly', 6], ['semimonthly', 2], ['monthly', 1]),
  groups: inTenths([0, 4], [1, 3], [2, 2], [3, 1]),
};

export interface PayRun {
  payDate: number;
  periodBegin: number;
  periodEnd: number;
}

export interface StateEmployer {
  code: string;
  seed: number;
  kind: typeof SCHOOLS;
  /** The place of its first member among all those of the state. */
  firstMember: number;
  size: number;
  frequency: Frequency;
  /** Of one pay period, in hundredths of an hour. */
  fullTimeUnits: number;
  runs: readonly PayRun[];
}

/** Money is in cents. */
export interface StateMember {
  /** Decides all that is drawn for the member's checks. */
  key: number;
  ssn: number;
  name: string;
  group: (typeof STATE_GROUPS)[number];
  status: 'regular' | 'seasonal';
  rateType: 'hourly' | 'yearly';
  rateOfPay: number;
  mayPassLimit: boolean;
  /** Of each check. */
  rsa1: number;
}

export interface Pay {
  wages: number;
  units: number;
  contribution: number;
}

/** Holiday pay is reported as regular pay, so the two make one detail. */
export interface Check {
  regular: Pay;
  holiday?: Pay;
  overtime?: Pay;
}

/** Nearly log-normal, since the sum of four bytes is nearly normal. */
function aroundMedian(median: number, spread: number, bits: number): number {
  const sum = (bits & 255) + ((bits >>> 8) & 255) + ((bits >>> 16) & 255) + (bits >>> 24);
  return Math.ceil(median * Math.exp((spread * (sum - 510)) / 147.8));
}

function runsEvery(days: number, firstPayDate: number): PayRun[] {
  const runs: PayRun[] = [];
  for (let payDate = firstPayDate; STATE_MONTHS.includes(monthOf(payDate)); payDate = addDays(payDate, days))
    runs.push({ payDate, periodBegin: addDays(payDate, -4 - days), periodEnd: addDays(payDate, -5) });
  return runs;
}

/** The calendars that employers of each frequency choose from. */
function calendars(): Record<Frequency, PayRun[][]> {
  const paidAtEnd = (periodBegin: number, periodEnd: number): PayRun => ({
    payDate: periodEnd,
    periodBegin,
    periodEnd,
  });
  const halves = (month: number): PayRun[] => [
    paidAtEnd(month * 100 + 1, month * 100 + 15),
    paidAtEnd(month * 100 + 16, lastDayOf(month)),
  ];
  const thursdaysAndFridays = [2017_01_05, 2017_01_06, 2017_01_12, 2017_01_13];
  return {
    weekly: thursdaysAndFridays.map((first) => runsEvery(7, first)),
    biweekly: thursdaysAndFridays.map((first) => runsEvery(14, first)),
    semimonthly: [STATE_MONTHS.flatMap(halves)],
    monthly: [STATE_MONTHS.map((month) => paidAtEnd(month * 100 + 1, lastDayOf(month)))],
  };
}

/** Every fifth employer is a school system. Most others are small, and a few of either kind have thousands of members. */
export function stateEmployers(seed: number, members: number): StateEmployer[] {
  const calendarsOf = calendars();
  const employers: StateEmployer[] = [];
  for (let index = 0, firstMember = 0; firstMember < members; index++) {
    const key = scramble(seed, index);
    const kind = index % 5 === 4 ? SCHOOLS : AGENCIES;
    const drawnSize = aroundMedian(kind.medianSize, kind.sizeSpread, scramble(key, 6));
    const size = Math.min(drawnSize, LARGEST_EMPLOYER, members - firstMember);
    const frequency = kind.frequencies[scramble(key, 2) % 10];
    const runs = calendarsOf[frequency][key % calendarsOf[frequency].length];
    const fullTimeUnits = Math.round((HOURS_A_YEAR * 100) / CHECKS_A_YEAR[frequency]);
    const code = kind.plan + sampleEmployer(index).slice(1);
    employers.push({ code, seed, kind, firstMember, size, frequency, fullTimeUnits, runs });
    firstMember += size;
  }
  return employers;
}

/** `index` counts the employer's members from 0. They are in no order of SSN. */
export function stateMember({ seed, kind, firstMember }: StateEmployer, index: number): StateMember {
  const ssn = sampleSsn(seed, 0, firstMember + index);
  const key = scramble(seed, ssn);
  const [job, extras] = [scramble(key, 1), scramble(key, 2)];
  const mayPassLimit = extras % 500 === 0;
  // The other draw ends below 160,000.00 a year.
  const salary = mayPassLimit ? 280_000_00 + (job % 620_000_00) : aroundMedian(40_000_00, 0.4, scramble(key, 3));
  const isHourly = job % 100 < kind.hourlyPercent;
  return {
    key,
    ssn,
    name: nameOf(key),
    group: STATE_GROUPS[kind.groups[(job >>> 8) % 10]],
    status: (job >>> 16) % 20 === 0 ? 'seasonal' : 'regular',
    rateType: isHourly ? 'hourly' : 'yearly',
    rateOfPay: isHourly ? Math.floor(salary / HOURS_A_YEAR) : salary,
    mayPassLimit,
    rsa1: (extras >>> 10) % 100 < 15 ? 25_00 << ((extras >>> 20) % 3) : 0,
  };
}

/** The check without its contributions. */
function earningsOf({ frequency, fullTimeUnits }: StateEmployer, member: StateMember, payDate: number): Check {
  const { rateOfPay } = member;
  if (member.rateType === 'yearly')
    return {
      regular: { wages: Math.floor(rateOfPay / CHECKS_A_YEAR[frequency]), units: fullTimeUnits, contribution: 0 },
    };
  const payFor = (units: number, percent: number): Pay => ({
    wages: Math.floor((rateOfPay * units * percent) / 100_00),
    units,
    contribution: 0,
  });
  const bits = scramble(member.key, payDate);
  return {
    regular: payFor(fullTimeUnits - 25 * (bits % 12), 100),
    holiday: (bits >>> 4) % 100 < 15 ? payFor(8_00, 100) : undefined,
    overtime: (bits >>> 12) % 100 < 30 ? payFor(25 * (1 + (bits >>> 28)), 150) : undefined,
  };
}

export function totalOf({ regular, holiday, overtime }: Check, amount: keyof Pay): number {
  return regular[amount] + (holiday?.[amount] ?? 0) + (overtime?.[amount] ?? 0);
}

/** The wages that the member may still be paid below the IRS limit. */
function roomBelowLimit(employer: StateEmployer, member: StateMember, payDate: number): number {
  if (!member.mayPassLimit) return Number.POSITIVE_INFINITY;
  const year = fiscalYear(payDate, FIRST_FISCAL_MONTH);
  const paid = employer.runs
    .filter((run) => run.payDate < payDate && fiscalYear(run.payDate, FIRST_FISCAL_MONTH) === year)
    .reduce((sum, run) => sum + totalOf(earningsOf(employer, member, run.payDate), 'wages'), 0);
  return Math.max(0, IRS_LIMITS[year] - paid);
}

/** The contribution is worked out for the whole check and then shared, so a register of these checks gives the same details. */
export function checkOf(employer: StateEmployer, member: StateMember, payDate: number): Check {
  const check = earningsOf(employer, member, payDate);
  const { regular, holiday, overtime } = check;
  const room = roomBelowLimit(employer, member, payDate);
  const pensionable = Math.min(room, totalOf(check, 'wages'));
  const base = Math.min(room, regular.wages + (holiday?.wages ?? 0));
  regular.contribution = contributionOn(pensionable, member.group.rate);
  if (overtime && pensionable > base)
    [regular.contribution, overtime.contribution] = shareCents(regular.contribution, [base, pensionable - base]);
  if (holiday && base > regular.wages) {
    holiday.contribution = Math.floor((regular.contribution * (base - regular.wages)) / base);
    regular.contribution -= holiday.contribution;
  }
  return check;
}

/** Each employer's pay runs, by pay date and then in the order of the employers. */
export function* runsByPayDate(employers: readonly StateEmployer[]): Generator<[StateEmployer, PayRun]> {
  const payDates = new Set<number>();
  for (const { runs } of employers) for (const { payDate } of runs) payDates.add(payDate);
  for (const payDate of [...payDates].sort((a, b) => a - b)) {
    for (const employer of employers) {
      const run = employer.runs.find((each) => each.payDate === payDate);
      if (run) yield [employer, run];
    }
  }
}
