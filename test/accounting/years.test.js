// A member's totals for the year: the IRS limit and the overtime cap. Also voids and adjustments.
const t = require('tap');
const { check, convert, diff } = require('rsa-ess');
const { converts, rows } = require('../support/cases.js');
const { ANN, BOB, CONFIG, batch, detail, essFile } = require('../support/ess.js');
const { call, collector, named } = require('../support/run.js');
const { AUGUST, cases, configured, marked } = require('./support.js');

const OCTOBER = { begin: '10012017', end: '10312017' };
const inAugust = (...each) =>
  batch(
    each.map((values) => detail({ ...AUGUST, ...values })),
    { payDate: '08312017' },
  );
const paid = (wages, more) => ({ wages, contribution: wages * 0.075, rate: wages, ...more });
const SPLIT = { wages: 1000, contribution: 75, excess: 3000 };

const october = { payDate: '2017-10-31', wages: 28_000, rateOfPay: 28_000 };
cases('ytd-mismatch', {
  'a calendar total on the first pay date': [
    rows({ ...october, contribution: 1350, ytdWages: 252_000 }),
    ['ytd-mismatch@2'],
  ],
  'also without a schedule': [
    rows({ ...october, contribution: 1350, ytdWages: 252_000, periodBegin: '2017-10-01', periodEnd: '2017-10-31' }),
    ['ytd-mismatch@2'],
    configured({ schedule: undefined }),
  ],
  'but not one that changes nothing': [rows({ ...october, contribution: 2100, ytdWages: 36_000 }), []],
  'nor a later pay date with nothing to compare': [rows({ contribution: 75, ytdWages: 264_000 }), []],
  'a total that includes the current check': [
    rows({ contribution: 225, ytdWages: 262_000 }),
    ['ytd-mismatch@2'],
    { history: { a: inAugust(paid(258_000)) } },
  ],
  "but not the history's own": [
    rows({ contribution: 75, ytdWages: 264_000 }),
    [],
    { history: { a: inAugust(paid(264_000)) } },
  ],
  "a total below the run's own": [
    rows(
      { payDate: '2017-08-31', wages: 264_000, rateOfPay: 264_000, contribution: 19_800, ytdWages: 0 },
      { ytdWages: 100_000 },
    ),
    ['ytd-mismatch@3'],
  ],
});

t.test('a contribution on excess wages is named as such', async (t) => {
  const { findings } = await call(convert, rows({}), { history: { a: inAugust(paid(264_000)) } });
  t.match(findings, [
    { rule: 'contribution-rate', message: /3,000\.00 of that is above the IRS limit/, fix: /refund.*--history/ },
  ]);
  const stopped = await call(convert, rows({ wages: 30_000, rateOfPay: 30_000, contribution: 0 }));
  t.match(stopped.findings, [{ rule: 'contribution-rate', fix: /reached the IRS limit.*--history/ }]);
});

const half = inAugust(paid(132_000));
converts(t, 'a copy in the history counts once', rows({}), { history: { a: half, b: half } }, batch());
converts(
  t,
  'also inside a merged file',
  rows({}),
  { history: { a: half, b: essFile(half, batch([detail({ ssn: BOB })], { employer: 'EABC' })) } },
  batch(),
);
converts(
  t,
  'but an adjustment to the batch counts too',
  rows({ contribution: 75 }),
  { history: { a: inAugust(paid(200_000)), b: inAugust(paid(64_000)) } },
  batch([detail(SPLIT)]),
);
converts(
  t,
  'only the history up to a pay date counts toward it',
  rows({ payDate: '2017-07-31' }, { contribution: 75 }),
  { history: { a: inAugust(paid(260_000)) } },
  essFile(batch([detail({ begin: '07012017', end: '07312017' })], { payDate: '07312017' }), batch([detail(SPLIT)])),
);

const byPid = { history: { a: inAugust(paid(264_000, { ssn: '', pid: '10203040' })) } };
converts(
  t,
  "a row with a PID and an SSN continues the PID's total",
  rows({ pid: 10_203_040, contribution: 75 }),
  byPid,
  batch([detail(SPLIT)]),
);
converts(t, "but not another PID's", rows({ pid: 10_203_041 }), byPid, batch());
converts(
  t,
  'also within one run',
  rows(
    {
      ssn: undefined,
      pid: 10_203_040,
      payDate: '2017-08-31',
      wages: 264_000,
      rateOfPay: 264_000,
      contribution: 19_800,
    },
    { pid: 10_203_040, contribution: 75 },
  ),
  {},
  essFile(byPid.history.a, batch([detail(SPLIT)])),
);
cases(
  'and in a check',
  { both: [{ f: batch([detail({ pid: '10203040' })]) }, ['irs-limit@2!', 'pid-with-ssn@2'], byPid] },
  check,
);

const lastYear = { history: { a: inAugust(paid(264_000)), b: batch([detail(SPLIT)]) } };
const voided = {
  payDate: '2017-10-31',
  wages: -4000,
  actualUnits: 0,
  periodBegin: '2017-09-01',
  periodEnd: '2017-09-30',
};
converts(
  t,
  'a void comes off the year that paid its period, and makes no room in the new one',
  rows(
    { ...voided, contribution: -75 },
    {
      ...voided,
      periodBegin: undefined,
      periodEnd: undefined,
      wages: 272_000,
      rateOfPay: 272_000,
      contribution: 20_250,
    },
  ),
  lastYear,
  batch(
    [
      detail({ wages: -1000, contribution: -75, excess: -3000, units: 0 }),
      detail({ ...OCTOBER, ...paid(270_000), rate: 272_000, excess: 2000, units: 0 }),
    ],
    { payDate: '10312017' },
  ),
);
converts(
  t,
  'but a September that was paid in October belongs to the new year',
  rows({ ...voided, payDate: '2017-11-30', contribution: -300 }),
  { history: { a: inAugust(paid(268_000)), b: batch([detail()], { payDate: '10052017' }) } },
  batch([detail({ wages: -4000, contribution: -300, units: 0 })], { payDate: '11302017' }),
);

const check5000 = { wages: 5000, rateOfPay: 5000, contribution: 375 };
const void5000 = { ...check5000, wages: -5000, contribution: -375, actualUnits: -160 };
converts(t, 'a voided check does not give the rate of pay', rows(check5000, void5000, {}), {}, batch());
converts(
  t,
  'even if the reissue has the same wages',
  rows({ rateOfPay: 5000 }, { ...void5000, wages: -4000, contribution: -300 }, {}),
  {},
  batch(),
);
converts(
  t,
  'units below zero are written as zero',
  rows(void5000),
  {},
  batch([detail({ ...paid(-5000), rate: 5000, units: 0 })]),
);
cases('what a void cannot take back', {
  units: [rows(void5000), ['adjustment-unwritable@2']],
  'but not units that its check covers': [rows(check5000, void5000), []],
  'RSA-1 stays an error': [rows({ ...void5000, actualUnits: 0, rsa1: -50 }), ['field-invalid@2!']],
});

t.test("adjustments net RSA-1 and units over a member's details", async (t) => {
  const adjust = async (before, after) => {
    const adjustments = collector();
    const report = await diff(named('a', batch(before.map(detail))), named('b', batch(after.map(detail))), {
      config: CONFIG,
      adjustments,
    });
    return [adjustments.text(), marked(report)];
  };
  const reversal = detail({ wages: -4000, contribution: -300, units: 0 });
  t.same(await adjust([{ rsa1: 50 }], [{ group: 'SUPPORT', rsa1: 75, units: 168 }]), [
    batch([detail({ group: 'SUPPORT', rsa1: 25, units: 8 }), reversal]),
    [],
  ]);
  t.same(
    await adjust([{ rsa1: 50, units: 0 }], [{ ssn: BOB, rsa1: 50 }]),
    [batch([detail({ ssn: BOB, rsa1: 50 }), reversal]), ['adjustment-unwritable@2']],
    'but not over two members',
  );
});

const tier = (number) => configured({ groups: { 10: { group: 'TEACH', rate: 7.5, tier: number } } });
const overtime = (wages, more) => ({ ...paid(wages), reason: '01', units: 30, ...more });
const withOvertime = (wages, regular = {}) => ({ f: batch([detail(regular), detail(overtime(wages))]) });
const earlier = (...each) => ({ history: { a: inAugust(...each) } });
const PAST = ['overtime-cap@3'];
cases(
  'overtime-cap, on a base pay of 48,000',
  {
    'at 20% in Tier 1': [withOvertime(9600), [], tier(1)],
    'past it': [withOvertime(9640), PAST, tier(1)],
    'but not in Tier 2': [withOvertime(9640), [], tier(2)],
    'nor without a tier': [withOvertime(12_000), []],
    'past 25%': [withOvertime(12_040), PAST],
    'with the history': [withOvertime(1000), PAST, earlier(overtime(12_000))],
    'but not its copy': [
      withOvertime(1000),
      [],
      { history: { a: inAugust(overtime(8000)), b: inAugust(overtime(8000)) } },
    ],
    'nor non-pensionable overtime': [withOvertime(1000), [], earlier(overtime(12_000, { reason: '98' }))],
    "nor another member's": [withOvertime(1000), [], earlier(overtime(12_000, { ssn: BOB }))],
    "nor last year's": [
      { f: batch([detail(OCTOBER), detail(overtime(1000, OCTOBER))], { payDate: '10312017' }) },
      [],
      earlier(overtime(12_000)),
    ],
    'with a base pay that only the history gives': [
      { f: batch([detail(overtime(12_040))]) },
      ['overtime-cap@2'],
      earlier({}),
    ],
    'but not a member with two jobs': [
      { f: batch([detail(), detail(overtime(12_040)), detail({ status: '05' })]) },
      [],
    ],
    'by the figures of a spec': [
      withOvertime(5000),
      PAST,
      { spec: { overtimeCap: { tier1: { percent: 110 } } }, ...tier(1) },
    ],
  },
  check,
);

t.test('an hourly rate is worked up to a year, and no money is moved', async (t) => {
  const hourly = { rateType: 'hourly', ssn: ANN };
  const files = (wages) =>
    rows(
      { ...hourly, rateOfPay: 25 },
      { ...hourly, rateOfPay: 37.5, reason: '01', wages, contribution: wages * 0.075 },
    );
  t.same(marked(await call(convert, files(13_000))), []);
  t.match(await call(convert, files(13_040)), {
    totals: { wages: '17040.00' },
    findings: [{ message: /40\.00 above .* base pay of 52,000\.00/ }],
  });
});
