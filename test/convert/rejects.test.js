const { deepEqual, equal } = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { convert } = require('rsa-ess');
const { csv, fullRow, payroll } = require('../support/cases.js');
const { BOB, batch, cra } = require('../support/ess.js');
const { dollars, faultyJobs, filesOf, property, sum } = require('../support/payments.js');
const { call, job } = require('../support/run.js');

/** Returns the report, the output and the files of the rejects folder. */
async function withRejects(files, options) {
  const { path, read } = job(t);
  const result = await call(convert, files, { keepGoing: true, rejects: path('rejects/'), ...options });
  const names = readdirSync(path('rejects'));
  return { ...result, rejects: Object.fromEntries(names.map((name) => [name, read(`rejects/${name}`)])) };
}

const sorted = (texts) =>
  texts
    .flatMap((text) => text.split(/\r?\n/))
    .filter((line) => line && !line.startsWith('Employer'))
    .sort();

property(
  t,
  'each payment is either written or rejected',
  [faultyJobs, fc.constantFrom(500, undefined)],
  80,
  async (faulty, sortMemory) => {
    const [files, options] = filesOf(faulty);
    const { batches, totals, rejects } = await withRejects(files, { ...options, sortMemory });
    const isWritten = (payment) =>
      batches.some(({ employer, payDate }) => employer === payment.employer && payDate === payment.date.iso);
    equal(totals.contribution, dollars(sum(faulty.payments.filter(isWritten), 'contribution')));
    const [rest, { payroll = {} }] = filesOf({
      ...faulty,
      payments: faulty.payments.filter((each) => !isWritten(each)),
    });
    deepEqual(sorted(Object.values(rejects)), sorted(Object.values({ ...rest, ...payroll })));
  },
);

t.test('a record is rejected with all its payroll rows, whatever their pay dates', async (t) => {
  const half = { frequency: 'biweekly', wages: 2000, contribution: 150, actualUnits: 80, fullTimeUnits: 80 };
  for (const fault of [{ rateOfPay: 'x' }, { contribution: 151 }]) {
    const options = payroll({ ...half, payDate: '2017-09-08', ...fault }, { ...half, payDate: '2017-09-22' });
    const { written, rejects } = await withRejects({ 'TXYZ1709.txt': cra() }, options);
    t.equal(written, false);
    t.same(sorted([rejects['pay.csv']]), sorted([options.payroll['pay.csv']]));
  }
});

t.test('the members of an unreadable CRA file do not pass for non-participating', async (t) => {
  const rest = { classification: 10, actualUnits: 160, fullTimeUnits: 160, payDate: '2017-09-29' };
  const options = payroll({ employer: 'TXYZ', ...rest }, { employer: 'EABC', ...rest });
  const { text, rejects } = await withRejects({ 'EABC1709.txt': '%PDF-1.4', 'TXYZ1709.txt': cra() }, options);
  t.equal(text, batch());
  t.match(rejects['pay.csv'], 'EABC');
});

t.test('inputs of one name, JSON Lines, and lines that cannot be read', async (t) => {
  const short = '4193202\r\n';
  const line = `${JSON.stringify(fullRow({ employer: 'EDEF', wages: 'lots' }))}\r\n`;
  const files = {
    'a/TXYZ1709.txt': cra() + short,
    'b/TXYZ1709.txt': cra({ ssn: BOB }),
    'rows.jsonl': line,
    'ok.csv': csv(fullRow({ employer: 'EABC' })),
  };
  const { rejects, totals } = await withRejects(files, { deriveWages: true });
  t.same(rejects, { 'TXYZ1709.txt': cra() + short, 'TXYZ1709.2.txt': cra({ ssn: BOB }), 'rows.jsonl': line });
  t.equal(totals.batches, 1);
});

t.test('the members of an empty CRA file do not pass for non-participating', async (t) => {
  const options = payroll({
    employer: 'TXYZ',
    payDate: '2017-09-29',
    classification: 10,
    actualUnits: 1,
    fullTimeUnits: 1,
  });
  t.equal((await withRejects({ 'TXYZ1709.txt': '' }, options)).written, false);
});
