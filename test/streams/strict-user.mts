// A user's program that joins the streams and gives options. types.test.js compiles it, and it is never run.
import { createReadStream, createWriteStream } from 'node:fs';
import { Duplex, PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import * as ess from 'rsa-ess';

const config: ess.Config = {
  plan: 'TRS',
  schedule: { every: 'month', day: 'last-weekday' },
  groups: { 10: { group: 'TEACH', rate: 7.5 } },
};
const register: ess.Config = {
  earnings: { regular: { wages: ['Reg Pay', 'Hol Pay'], actualUnits: 'Reg Hrs' } },
  headers: { grossPay: 'Gross', classification: ['Tier', 'FLC'] },
  skipRows: { Status: ['VOID'] },
  deductionSign: 'negative',
  cra: { recordType: { columns: '1-1', header: 'H', detail: 'D', trailer: 'T' }, trailer: { count: '2-7' } },
  groups: { '1/Y': { group: 'FLC', rate: 8.5, tier: 1, employerRate: 9.12 } },
  employers: { EABC: { staff: 'staff.xlsx', enrollment: 'sent/enrollment', history: ['sent/pay'] } },
};
const share: string | undefined = (await ess.convert('reg.csv', { config: register, staff: 'staff.csv' })).totals
  .employerShare;
console.log(share);
await ess.enroll('staff.csv', { changesSince: ['sent/enrollment'] });
const rule: ess.CustomRule = { id: 'mine', check: ({ wages }) => wages === '0.00' && 'No wages.' };
const options: ess.StageOptions = { config, rules: [rule], signal: AbortSignal.timeout(1000) };
const texts: (string | undefined)[] = [];

await pipeline(
  createReadStream('in.csv'),
  ess.splitLines(options),
  ess.mapLines((line) => line.trim()),
  ess.decodeRecords().on('finding', (finding) => texts.push(finding.fix)),
  ess.mapRecords((record) => {
    record.reason = 'regular';
  }),
  ess.mapRecords(async (record) => (record.ssn ? [record] : null)),
  ess.filterRecords(({ summer }) => !summer),
  ess.mapCra(),
  ess.checkRules(),
  ess.encodeEss(),
  createWriteStream('out.txt'),
);

await pipeline([{ ssn: '1' }], ess.fromRecords(), ess.mapCra(), ess.encodeEss(), process.stdout);

for await (const record of ess.toRecords()) {
  texts.push(record.wages);
  // @ts-expect-error flags are booleans
  texts.push(record.summer);
}

const converter = ess.createConverter({ config: 'rsa-ess.yaml' }).on('close', () => {});
// @ts-expect-error a finding's line is a number
ess.createConverter().once('finding', (finding) => texts.push(finding.line));
await pipeline(process.stdin, converter, process.stdout);
const long = ess.createConverter({ jobs: 2, keepGoing: true, onProgress: ({ phase }) => texts.push(phase) });
texts.push((await long.on('finding', () => {}).report).totals.wages, (await ess.mapCra().report).failure);
const stages: ess.Stage[] = [ess.splitLines(), new PassThrough({ objectMode: true })];
await pipeline(stages);
Duplex.toWeb(ess.createConverter());
Readable.toWeb(ess.encodeEss());
// @ts-expect-error the option is fileName
ess.decodeRecords({ filename: 'in.csv' });

const inputs: ess.Inputs = ['a.txt', process.stdin];
const encoding: ess.Encoding = 'ebcdic';
const counts: ess.RuleCount[] = Object.values((await ess.show(inputs, { encoding })).rules);
texts.push(counts.map(({ omitted }) => omitted).join());

try {
  const report: ess.Report = await ess.convert(['cra', { name: 'a.csv', bytes: process.stdin }], { config });
  texts.push(report.totals.wages, report.findings[0]?.message);
} catch (error) {
  if (error instanceof ess.DataError) texts.push(error.finding.rule);
}
