// Made-up employers and people, for `sample` and the benchmark. Each is a pure function of its place and the seed.
import { ISSUABLE_SSNS, issuableSsnAt } from '../ssn-space.js';

/** CRA classifications with their groups and rates in percent. The codes and groups are made up. */
export const SAMPLE_GROUPS = [
  { classification: '10', group: 'PROF1', rate: 7.5, leastPay: 3_400, mostPay: 7_800 },
  { classification: '11', group: 'PROF2', rate: 6, leastPay: 3_100, mostPay: 4_900 },
  { classification: '20', group: 'SUPP1', rate: 7.5, leastPay: 1_700, mostPay: 3_600 },
  { classification: '21', group: 'SUPP2', rate: 6, leastPay: 1_500, mostPay: 2_900 },
] as const;

const UNIT_CODES = 36 ** 3;
export const MOST_EMPLOYERS = UNIT_CODES;
/** Keeps the product of a member's index and the stride exact in a double. */
export const MOST_MEMBERS = 16_000_000;
/** Shares no factor with the number of SSNs, so its multiples reach each of them once. */
const SSN_STRIDE = 549_389_633;

const FIRST_NAMES = `ADA AMOS BEA CARL CLEO DALE EDNA ELI FAYE GLEN HANA HUGO IDA IVAN JUNE KIRK
  LENA LUIS MAE MILO NELL OMAR OPAL OWEN PIA RAY RUTH SAM TESS VERA WADE ZORA`.split(/\s+/);
const LAST_NAMES = `ALDER ASH ASPEN BEECH BIRCH BUCKEYE CATALPA CEDAR CHESTNUT CYPRESS DOGWOOD ELDER ELM HAWTHORN
  HAZEL HICKORY HOLLY JUNIPER LARCH LAUREL LINDEN MAGNOLIA MAPLE MYRTLE PECAN POPLAR REDBUD ROWAN SPRUCE SYCAMORE
  TUPELO WILLOW`.split(/\s+/);

/** One person's month. Money is in cents and units are in hundredths of an hour. */
export interface SampleMember {
  /** Nine digits. */
  ssn: string;
  firstName: string;
  lastName: string;
  classification: string;
  group: string;
  /** In percent. */
  rate: number;
  rateOfPay: number;
  /** With the overtime. */
  wages: number;
  overtime: number;
  /** The rate's share of the wages. */
  contribution: number;
  rsa1: number;
  actualUnits: number;
  fullTimeUnits: number;
}

/** Spreads two 32-bit numbers over a third. */
export function scramble(a: number, b: number): number {
  let bits = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + Math.imul(b + 1, 0x9e3779b1);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** TRS and ERS in turn, each with a unit code of its own, for an index below MOST_EMPLOYERS. */
export function sampleEmployer(index: number): string {
  const unit = (Number.parseInt('XYZ', 36) + index * 15_997) % UNIT_CODES;
  return (index % 2 === 0 ? 'T' : 'E') + unit.toString(36).toUpperCase().padStart(3, '0');
}

export function contributionOn(wages: number, percent: number): number {
  return Math.round((wages * percent) / 100);
}

/** Indexes count from 0. One employer's SSNs are distinct, and in no order, for an index below MOST_MEMBERS. */
export function sampleSsn(seed: number, employer: number, member: number): number {
  return issuableSsnAt((scramble(seed, employer) + member * SSN_STRIDE) % ISSUABLE_SSNS);
}

const FULL_NAMES = LAST_NAMES.flatMap((last) => FIRST_NAMES.map((first) => [last, first].join(', ')));

/** As "LAST, FIRST". */
export const nameOf = (person: number): string => FULL_NAMES[person % FULL_NAMES.length];

export function sampleMember(seed: number, employer: number, member: number): SampleMember {
  const ssn = sampleSsn(seed, employer, member);
  // The name follows from the SSN, so someone whom two employers draw is one person.
  const person = scramble(seed, ssn);
  const job = scramble(person, employer);
  const { classification, group, rate, leastPay, mostPay } = SAMPLE_GROUPS[job & 3];
  const isSupport = (job & 2) !== 0;
  const rateOfPay = leastPay * 100 + (scramble(job, 0) % ((mostPay - leastPay) * 100));
  const fullTimeHours = 160;
  const hours = (job >>> 2) % 10 === 0 ? 80 + 8 * ((job >>> 8) % 9) : fullTimeHours;
  const overtimeHours = isSupport && hours === fullTimeHours && (job >>> 12) % 4 === 0 ? 2 + ((job >>> 16) % 19) : 0;
  const overtime = Math.round((rateOfPay * 1.5 * overtimeHours) / fullTimeHours);
  const wages = Math.round((rateOfPay * hours) / fullTimeHours) + overtime;
  return {
    ssn: String(1_000_000_000 + ssn).slice(1),
    firstName: FIRST_NAMES[person % FIRST_NAMES.length],
    lastName: LAST_NAMES[(person >>> 8) % LAST_NAMES.length],
    classification,
    group,
    rate,
    rateOfPay,
    wages,
    overtime,
    contribution: contributionOn(wages, rate),
    rsa1: (job >>> 22) % 5 === 0 ? 2_500 * (1 + (job >>> 29)) : 0,
    actualUnits: (hours + overtimeHours) * 100,
    fullTimeUnits: fullTimeHours * 100,
  };
}
