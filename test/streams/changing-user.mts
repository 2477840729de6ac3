// A user's program that changes records and passes rows. types.test.js compiles it, and it is never run.
import * as ess from 'rsa-ess';

// All that a field can be set to.
ess.mapRecords((record) => {
  record.wages = 4000;
  record.payDate = new Date();
  record.reason = 'overtime';
  record.summer = 1;
  record.rsa1 = null;
  // @ts-expect-error a list is no value
  record.wages = [1];
});
ess.mapRecords((record) => ({ ...record, wages: 4000, payDate: new Date(), classification: 10 }));
ess.mapRecords(async (record) => [record, { ...record, reason: 'overtime', wages: 12.5 }]);
// @ts-expect-error an object is no value
ess.mapRecords((record) => ({ ...record, wages: { usd: 1 } }));

// Programs that know only EssRecord and MappedRecord.
const ownField = 'tail';
const mend = (record: ess.EssRecord): ess.EssRecord => record;
const keep = (record: ess.EssRecord): ess.MappedRecord => record;
ess.mapRecords(mend);
ess.mapRecords(keep);
ess.mapRecords((record) => {
  const wages: string | undefined = record.wages;
  const seen = [record];
  seen.push(mend(record), { ssn: '1' });
  delete record.rsa1;
  if (!('pid' in record)) record.pid = record.ssn?.slice(1) ?? '';
  let copy = { ...record };
  copy = mend(copy);
  record = mend(record);
  record[ownField] = wages?.trim() ?? '';
  return record.summer ? copy : record;
});
const kept = keep({});
if (kept && !('length' in kept)) kept.wages?.trim();

ess.filterRecords((record) => ess.hasCode(record, 'reason', 'overtime') || record.source?.columns?.Dept === 'Fire');
ess.mapRecords((record) => {
  if (ess.hasCode(record, 'positionStatus', 'seasonal')) record.wages = 0;
  for (const own of ['holiday']) ess.hasCode(record, 'reason', own);
  ess.hasCode(record, 'endReason', 'retired');
  // @ts-expect-error the name is overtime
  ess.hasCode(record, 'reason', 'overtme');
  // @ts-expect-error that is a name of another field
  ess.hasCode(record, 'frequency', 'overtime');
});

interface Paid {
  ssn: string;
  wages: number;
}
declare const rows: Paid[];
declare const cursor: AsyncIterable<Paid[]>;
await ess.convert(rows, { keepColumns: ['Dept'] });
await ess.convert(['cra', cursor, { name: 'pay', rows }]);
await ess.enroll(rows.values());

// Programs that take their types from the functions.
const annotated: typeof ess.convert = async (inputs: ess.Inputs, options?: ess.ConvertOptions) =>
  ess.convert(inputs, options);
const inferred: typeof ess.convert = async (inputs, options) => ess.convert(inputs, options);
const commands: (typeof ess.convert)[] = [annotated, inferred, ess.check, ess.enroll];
const checkToo = (inputs: Parameters<typeof ess.convert>[0]) => ess.check(inputs);
const change: Parameters<typeof ess.mapRecords>[0] = (record) => record;
const changed: ess.MappedRecord = await change({});
console.log(commands, checkToo, changed);
