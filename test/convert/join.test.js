const t = require('tap');
const { converts, payroll } = require('../support/cases.js');
const { BOB, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');

const CRA = { 'TXYZ1709.txt': cra() };
const details = (...values) => batch(values.map(detail));
const OVERTIME = { reason: 'overtime', wages: 1000 };
const overtime = (values) => ({ reason: '01', wages: 1000, contribution: 75, units: 0, ...values });
const SPLIT = details({ wages: 3000, contribution: 225 }, overtime());

converts(
  t,
  'rows join on employer',
  { ...CRA, 'EABC1709.txt': cra() },
  payroll({ employer: 'EABC', wages: 4001 }, { employer: 'TXYZ' }),
  essFile(batch(), batch([detail({ wages: 4001 })], { employer: 'EABC' })),
);
converts(
  t,
  'a row without one finds its member',
  { ...CRA, 'EABC1709.txt': cra({ ssn: BOB }) },
  payroll({ ssn: BOB }, {}),
  essFile(batch(), batch([detail({ ssn: BOB })], { employer: 'EABC' })),
);
converts(
  t,
  'rows join on month',
  { 'TXYZ1708.txt': cra(), ...CRA },
  payroll({ payDate: '2017-09-29' }, { payDate: '2017-08-31', wages: 4001 }),
  essFile(batch([detail({ wages: 4001, begin: '08012017', end: '08312017' })], { payDate: '08312017' }), batch()),
);
converts(t, 'a record without a row', { 'TXYZ1709.txt': cra() + cra({ ssn: BOB }) }, payroll({}), ['wages-missing@2']);

converts(
  t,
  "the rows' contributions are kept",
  CRA,
  payroll({ wages: 3000, contribution: 226 }, { ...OVERTIME, contribution: 74 }),
  details({ wages: 3000, contribution: 226 }, overtime({ contribution: 74 })),
);
converts(t, 'one row must have the same contribution', CRA, payroll({ contribution: 300.01 }), [
  'contribution-mismatch@1',
]);
converts(t, 'several must add up to it', CRA, payroll({ contribution: 226 }, { ...OVERTIME, contribution: 75 }), [
  'contribution-mismatch@1',
]);
converts(t, 'the contribution is shared by wages', CRA, payroll(OVERTIME, { wages: 3000 }), SPLIT);
converts(t, 'it is shared after combining', CRA, payroll({ wages: 1000 }, OVERTIME, { wages: 2000 }), SPLIT);
converts(
  t,
  'a tie gives the odd cent to the earlier detail',
  { 'TXYZ1709.txt': cra({ contribution: '000015001' }) },
  payroll(OVERTIME, { wages: 1000 }),
  details({ wages: 1000, contribution: 75.01 }, overtime()),
);
converts(
  t,
  'non-pensionable pay bears none',
  CRA,
  payroll({}, { reason: '99', wages: 1000 }),
  details({}, overtime({ reason: '99', contribution: 0 })),
);
converts(
  t,
  'pay above the IRS limit bears none',
  CRA,
  payroll({ ytdWages: 261000 }, OVERTIME),
  details({}, overtime({ wages: 0, excess: 1000, contribution: 0 })),
);
converts(
  t,
  'a decrease takes a negative share',
  CRA,
  payroll({ wages: 5000 }, { ...OVERTIME, wages: -1000 }),
  details({ wages: 5000, contribution: 375 }, overtime({ wages: -1000, contribution: -75 })),
);

converts(
  t,
  "the rows' own units win",
  CRA,
  payroll({ actualUnits: 150, fullTimeUnits: 155 }),
  details({ units: 150, fullTime: 155 }),
);
converts(
  t,
  'without a regular detail, the first takes the units',
  CRA,
  payroll({ reason: 'lump-sum', wages: 3000 }, OVERTIME),
  details(overtime({ units: 160 }), { reason: '02', wages: 3000, contribution: 225, units: 0 }),
);
converts(
  t,
  "a month's units over two pay dates",
  CRA,
  { frequency: 'biweekly', ...payroll({ payDate: '2017-09-08' }, { payDate: '2017-09-22' }) },
  ['units-ambiguous@1'],
);

const TWO_JOBS = { 'TXYZ1709.txt': cra() + cra({ classification: '20', contribution: '000007500' }) };
const BOTH = details({ group: 'SUPPORT', wages: 1000, contribution: 75 }, {});
converts(t, 'two records and rows that name no group', TWO_JOBS, payroll({}, { wages: 1000 }), [
  'payroll-ambiguous@2',
  'payroll-ambiguous@3',
]);
converts(
  t,
  'rows that name the classification',
  TWO_JOBS,
  payroll({ classification: 20, wages: 1000 }, { classification: 10 }),
  BOTH,
);
converts(t, 'rows that name the group', TWO_JOBS, payroll({ group: 'SUPPORT', wages: 1000 }, { group: 'TEACH' }), BOTH);

const OUTSIDER = { ssn: BOB, actualUnits: 160, fullTimeUnits: 160 };
const WITH_OUTSIDER = details({ ssn: BOB, group: 'SUPPORT', contribution: 0 }, {});
const enrollment = { 'enrolled.txt': enrollmentFile([enrolled(), enrolled({ ssn: BOB, group: 'SUPPORT' })]) };
converts(t, 'a row with a group and no record', CRA, payroll({}, { ...OUTSIDER, group: 'SUPPORT' }), WITH_OUTSIDER);
converts(t, 'an enrollment gives the group', CRA, { ...payroll({}, OUTSIDER), enrollment }, WITH_OUTSIDER);
converts(t, 'nothing gives the group', CRA, payroll({}, OUTSIDER), ['payroll-unmatched@3']);
converts(t, 'a contribution that CRA lacks', CRA, payroll({}, { ...OUTSIDER, group: 'SUPPORT', contribution: 5 }), [
  'payroll-unmatched@3',
]);

const SECOND_JOB = { group: 'SUPPORT', wages: 500, actualUnits: 8, fullTimeUnits: 160 };
const secondJob = (contribution) => ({ group: 'SUPPORT', wages: 500, units: 8, contribution });
converts(t, 'a second job without a contribution', CRA, payroll({}, SECOND_JOB), details(secondJob(0), {}));
converts(
  t,
  "a second job with part of the record's",
  CRA,
  payroll({ contribution: 270, actualUnits: 160 }, { ...SECOND_JOB, contribution: 30 }),
  details(secondJob(30), { contribution: 270 }),
);
