// Small employers are mapped and checked together. Each must get the result that it would get alone.
const t = require('tap');
const { check, convert } = require('rsa-ess');
const { ANN, BOB, CAL, CONFIG, TITLES, batch, cra, detail, essFile, row, table } = require('./support/ess.js');
const { call, job, places } = require('./support/run.js');

/** Without its place, which differs between one file and several. */
const verdictsOf = ({ findings }) => findings.map(({ rule, employer }) => `${employer} ${rule}`).sort();

/** All employers pay the same people, so anything that leaks from one to the next changes a result. */
const ROWS_OF = {
  T100: [{}, { ssn: BOB }],
  T101: [{}, { ssn: BOB }],
  T102: [{ wages: 200_000, rate: 200_000, contribution: 15_000 }],
  T103: [
    { wages: 200_000, rate: 200_000, contribution: 15_000 },
    { ssn: CAL, contribution: 1 },
  ],
  T104: [{ payDate: '2017-10-31' }, { payDate: '2017-08-31' }, { ssn: BOB }],
  T105: [{ ssn: CAL }, { ssn: CAL, wages: 1000, contribution: 75, units: 40 }],
  T106: [{ payDate: '2017-10-31' }],
};
const csvOf = (employers) =>
  table(TITLES, ...employers.flatMap((employer) => ROWS_OF[employer].map((values) => row({ employer, ...values }))));

t.test('employers in one file get the details and findings that they get alone', async (t) => {
  const employers = Object.keys(ROWS_OF);
  const alone = [];
  for (const employer of employers) alone.push(await call(convert, { 'one.csv': csvOf([employer]) }));
  t.ok(alone.every(({ ok }) => ok) && alone.some(({ warnings }) => warnings > 0));
  const { path, read } = job(t, { 'all.csv': csvOf(employers) });
  for (const jobs of [1, 2]) {
    const together = await convert(path('all.csv'), { config: CONFIG, jobs, output: path('out.txt') });
    t.equal(read('out.txt'), essFile(...alone.map(({ text }) => text)));
    t.same(verdictsOf(together), alone.flatMap(verdictsOf).sort());
    t.equal(
      together.totals.members,
      alone.reduce((sum, { totals }) => sum + totals.members, 0),
    );
  }
});

t.test('a payroll row is not joined to the same person at the next employer', async (t) => {
  const { path } = job(t, {
    'TAAA1709.txt': cra() + cra({ ssn: BOB }),
    'TBBB1709.txt': cra({ ssn: CAL }),
    'pay.csv': table(
      'Employer,SSN,Wages,Rate of Pay',
      `TAAA,${ANN},4000,4000`,
      `TBBB,${BOB},4000,4000`,
      `TBBB,${CAL},4000,4000`,
    ),
  });
  for (const jobs of [1, 2]) {
    const inputs = [path('TAAA1709.txt'), path('TBBB1709.txt')];
    const report = await convert(inputs, { config: CONFIG, jobs, payroll: path('pay.csv') });
    t.same(verdictsOf(report), ['TAAA wages-missing', 'TBBB payroll-unmatched']);
  }
});

t.test("an employer's own settings do not reach its neighbours", async (t) => {
  const config = { ...CONFIG, employers: { T101: { rules: { 'contribution-rate': 'off' } } } };
  const rows = ['T100', 'T101', 'T102'].map((employer) => row({ employer, contribution: 1 }));
  t.same(places(await call(convert, { 'all.csv': table(TITLES, ...rows) }, { config })), [
    'contribution-rate@2',
    'contribution-rate@4',
  ]);
});

t.test('check finds a repeated detail within an employer, and not across two', async (t) => {
  const { path } = job(t, {
    'ess.txt': essFile(
      batch([detail()], { employer: 'T100' }),
      batch([detail()], { employer: 'T101' }),
      batch([detail(), detail()], { employer: 'T102' }),
    ),
  });
  for (const jobs of [1, 2]) {
    const { findings } = await check(path('ess.txt'), { config: CONFIG, jobs });
    t.same([...new Set(findings.map(({ employer, line }) => `${employer} ${line}`))], ['T102 9']);
  }
});

t.test("a neighbour's repeated line adds no finding to an employer", async (t) => {
  const neighbour = batch([detail(), detail({ wages: 2000, contribution: 150 })], { employer: 'TAAA' });
  const { path } = job(t, { 'a.txt': essFile(neighbour, batch()), 'b.txt': batch() });
  const report = await check([path('a.txt'), path('b.txt')], { config: CONFIG });
  t.same(verdictsOf(report), ['TAAA reason-repeated', 'TXYZ batch-repeated']);
});

t.test('rows without an SSN at two employers are counted as two people on pace for the IRS limit', async (t) => {
  const rows = ['TAAA', 'TXYZ'].map((employer) => row({ employer, ssn: '', wages: 100_000, contribution: 7500 }));
  const { coverage } = await call(convert, { 'all.csv': table(TITLES, ...rows) });
  t.match(JSON.stringify(coverage.skippedChecks), '2 members');
});
