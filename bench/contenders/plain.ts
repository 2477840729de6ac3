// The usual way to write this in Node: a line, an object and a string for each record, through one Transform for each job.
import { createReadStream, createWriteStream } from 'node:fs';
import { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import split2 from 'split2';
import * as z from 'zod';
import { SAMPLE_GROUPS } from '../../lib/commands/sample/staff.js';

const cents = z.coerce.number();
const recordSchema = z.object({
  ssn: z.string(),
  classification: z.string(),
  contribution: cents,
  actualUnits: cents,
  fullTimeUnits: cents,
  employer: z.string(),
  wages: cents,
  rateOfPay: cents,
});
type CraRecord = z.output<typeof recordSchema>;
type Detail = CraRecord & { group: string };

const GROUPS = new Map<string, string>(SAMPLE_GROUPS.map(({ classification, group }) => [classification, group]));
const amount = (value: number, width = 10): string => (value / 100).toFixed(2).padStart(width, '0');
let employer = '';

function each<In>(change: (input: In) => unknown, last?: () => string): Transform {
  return new Transform({
    objectMode: true,
    transform: (input, _, done) => done(null, change(input)),
    flush: (done) => done(null, last?.()),
  });
}

function decode(line: string): CraRecord {
  return recordSchema.parse({
    ssn: line.slice(0, 9),
    classification: line.slice(39, 41),
    contribution: line.slice(41, 50),
    actualUnits: line.slice(50, 55),
    fullTimeUnits: line.slice(55, 60),
    employer: line.slice(60, 64),
    wages: line.slice(64, 73),
    rateOfPay: line.slice(73, 82),
  });
}

function encode(d: Detail): string {
  const opening = d.employer === employer ? '' : `${employer && `\r\nF${employer}04\r\n`}HC01${d.employer}092920170401`;
  employer = d.employer;
  const pay = `${amount(d.rateOfPay)}02+${amount(d.wages)}+${amount(d.contribution)}+0000000.00`;
  return `${opening}\r\nD${d.group.padEnd(7)}01${d.ssn}        0901201709302017000${pay}02${amount(d.actualUnits, 6)}${amount(d.fullTimeUnits, 6)}0000000.00`;
}

const [input, output] = process.argv.slice(2);
pipeline(
  createReadStream(input),
  split2(),
  each(decode),
  each((record: CraRecord) => Object.assign(record, { group: GROUPS.get(record.classification) })),
  each(encode, () => `\r\nF${employer}04`),
  createWriteStream(output),
);
