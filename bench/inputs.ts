// Seeded inputs, from the people that `rsa-ess sample` draws.
import { closeSync, mkdirSync, openSync, writeFileSync } from 'node:fs';
import { configOfGroups, zeroFilled } from '../lib/commands/sample/files.js';
import {
  MOST_EMPLOYERS,
  SAMPLE_GROUPS,
  type SampleMember,
  sampleEmployer,
  sampleMember,
} from '../lib/commands/sample/staff.js';
import { writeFully } from '../lib/storage/temp-file.js';
import { formatCents } from '../lib/values/cents.js';
import type { Recipes, Writer } from './workspace.js';

const SEED = 2017;
const PAY_DATE = '2017-09-29';
const MEMBERS_PER_EMPLOYER = 2000;

export type Person = SampleMember & { employer: string };

/** Ascending, so that a peer's ORDER BY gives the order of first appearance. */
function employerCodes(count: number): string[] {
  if (count > MOST_EMPLOYERS)
    throw new Error(`There are only ${MOST_EMPLOYERS} employer codes. Ask for fewer records.`);
  return Array.from({ length: count }, (_, index) => sampleEmployer(index)).sort();
}

/** Each employer's members together, in no order. */
export function* grouped(records: number, members = MEMBERS_PER_EMPLOYER): Generator<Person> {
  for (const [index, employer] of employerCodes(Math.ceil(records / members)).entries()) {
    const count = Math.min(members, records - index * members);
    for (let member = 0; member < count; member++) yield Object.assign(sampleMember(SEED, index, member), { employer });
  }
}

function* staffs(records: number, members = MEMBERS_PER_EMPLOYER): Generator<Person[]> {
  const staff: Person[] = [];
  for (const person of grouped(records, members)) if (staff.push(person) === members) yield staff.splice(0);
  if (staff.length > 0) yield staff;
}

/** In output order, which a peer that cannot sort needs. */
export function* ordered(records: number, members?: number): Generator<Person> {
  for (const staff of staffs(records, members)) yield* staff.sort((a, b) => (a.ssn < b.ssn ? -1 : 1));
}

export function* shuffled(records: number): Generator<Person> {
  const codes = employerCodes(Math.ceil(records / MEMBERS_PER_EMPLOYER));
  // A prime above any count of records, so its multiples reach each place once.
  const stride = 179_424_673;
  for (let index = 0; index < records; index++) {
    const place = (index * stride) % records;
    const employer = Math.floor(place / MEMBERS_PER_EMPLOYER);
    yield Object.assign(sampleMember(SEED, employer, place % MEMBERS_PER_EMPLOYER), { employer: codes[employer] });
  }
}

function bareCra(p: Person): string {
  const name = `${p.lastName}, ${p.firstName}`.padEnd(30);
  return `${p.ssn}${name}${p.classification}${zeroFilled(p.contribution, 9)}${zeroFilled(p.actualUnits, 5)}${zeroFilled(p.fullTimeUnits, 5)}${p.employer}`;
}

function enrollmentDetail(p: Person): string {
  const job = `${p.group.padEnd(7)}01${p.ssn.padEnd(17)}${'08012015'.padEnd(18)}${'0801201500'.padEnd(18)}02040.00040.0004`;
  return `D${job.padEnd(104)}${p.firstName.padEnd(60)}${p.lastName.padEnd(34)}`;
}

interface Form {
  line(person: Person, before?: Person): string;
  first?: string;
  last?(person: Person): string;
}

const dollars = (...cents: number[]): string => cents.map(formatCents).join();

const employeeNumber = ({ ssn }: Person): string => ssn.split('').reverse().join('');

export const FORMS = {
  cra: { line: (p) => `${bareCra(p)}${zeroFilled(p.wages, 9)}${zeroFilled(p.rateOfPay, 9)}\r\n` },
  bareCra: { line: (p) => `${bareCra(p)}\r\n` },
  payroll: {
    first: 'employer,ssn,wages,rateOfPay\n',
    line: (p) => `${p.employer},${p.ssn},${dollars(p.wages, p.rateOfPay)}\n`,
  },
  table: {
    first: 'employer,ssn,classification,wages,rateOfPay,contribution,actualUnits,fullTimeUnits\n',
    line: (p) =>
      `${p.employer},${p.ssn},${p.classification},${dollars(p.wages, p.rateOfPay, p.contribution, p.actualUnits, p.fullTimeUnits)}\n`,
  },
  register: {
    first: 'employer,Emp #,Reg Hrs,Reg Pay,OT Pay,Gross,contribution,fullTimeUnits\n',
    line: (p) =>
      `${p.employer},${employeeNumber(p)},${dollars(p.actualUnits, p.wages, 0, p.wages, p.contribution, p.fullTimeUnits)}\n`,
  },
  staff: {
    first: 'employer,Emp #,ssn,classification,rateOfPay\n',
    line: (p) => `${p.employer},${employeeNumber(p)},${p.ssn},${p.classification},${dollars(p.rateOfPay)}\n`,
  },
  enrollment: {
    line: (p, before) =>
      `${p.employer === before?.employer ? '' : `${before ? `\r\nF${before.employer}\r\n` : ''}HE01${p.employer}`}\r\n${enrollmentDetail(p)}`,
    last: (p) => `\r\nF${p.employer}`,
  },
} satisfies Record<string, Form>;

export function writeTexts(path: string, texts: Iterable<string>): void {
  const descriptor = openSync(path, 'w');
  let unwritten = '';
  for (const text of texts) {
    unwritten += text;
    if (unwritten.length < 65_536) continue;
    writeFully(descriptor, Buffer.from(unwritten, 'latin1'));
    unwritten = '';
  }
  writeFully(descriptor, Buffer.from(unwritten, 'latin1'));
  closeSync(descriptor);
}

function* linesOf(form: Form, people: Iterable<Person>): Generator<string> {
  yield form.first ?? '';
  let before: Person | undefined;
  for (const person of people) {
    yield form.line(person, before);
    before = person;
  }
  if (before && form.last) yield form.last(before);
}

export function writerOf(form: Form, people: () => Iterable<Person>): Writer {
  return (path) => writeTexts(path, linesOf(form, people()));
}

/** A CRA file for each employer. */
export function writeFolder(path: string, records: number): void {
  mkdirSync(path);
  for (const staff of staffs(records)) writeTexts(`${path}/${staff[0].employer}1709.txt`, linesOf(FORMS.cra, staff));
}

function configText(moreColumns: string): string {
  return `frequency: monthly
schedule: { every: month, day: last-weekday }
cra:
  columns: { ssn: 1-9, classification: 40-41, contribution: 42-50, actualUnits: 51-55, fullTimeUnits: 56-60, employer: 61-64${moreColumns} }
${configOfGroups(SAMPLE_GROUPS)}
defaults: { positionStatus: regular, unitType: hours, rateType: per-period, payDate: ${PAY_DATE} }
`;
}

const REGISTER_CONFIG = `earnings: { regular: { wages: Reg Pay, actualUnits: Reg Hrs }, overtime: { wages: OT Pay } }
headers: { grossPay: Gross }
`;

/** `bare.yaml` is for CRA records without wages. */
export const CONFIGS: Recipes = {
  'rsa-ess.yaml': (name) => writeFileSync(name, configText(', wages: 65-73, rateOfPay: 74-82')),
  'bare.yaml': (name) => writeFileSync(name, configText('')),
  'register.yaml': (name) => writeFileSync(name, configText('') + REGISTER_CONFIG),
};
