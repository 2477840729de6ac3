// Each of RSA's tips as a file that breaks it and one that keeps it. docs/checking.md has the same list.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { convert } = require('rsa-ess');
const { BOB, TITLES, batch, detail, enrolled, enrollmentFile, row, table } = require('../support/ess.js');
const { ROOT, call } = require('../support/run.js');
const { checked, enrollPeople, enrolledAs, overwrite } = require('./support.js');

const staff = (...people) => checked(enrollmentFile(people.map((person) => enrolled(person))));
const paid = (values, header, options) => checked(batch([detail(values)], header), options);
const paidAs = (...people) => paid({}, {}, enrolledAs(...people.map((person) => enrolled(person))));
const retiree = (positionStatus) => enrollPeople([{ retired: 'yes', positionStatus }]);
const followedBy = (text) => (end) => checked(text + end);

/** For each rule of a tip: the run, a value that breaks the tip, and one that keeps it. */
const TIPS = {
  'Enrollment 1': [['enrollment-repeated', (begin) => staff({}, { begin }), '08012015', '08012016']],
  'Enrollment 2': [['field-required', (group) => staff({ group }), '', 'NONPART']],
  'Enrollment 3': [
    ['contribution-missing', (status) => paidAs({}, { ssn: BOB, status }), '01', '04'],
    ['retiree-status', retiree, 'regular', 'seasonal'],
  ],
  'Enrollment 4': [
    ['pid-zeros', (pid) => staff({ pid }), '00000000', ''],
    ['pid-with-ssn', (ssn) => staff({ ssn, pid: '10203040' }), BOB, ''],
    ['identity-missing', (pid) => staff({ ssn: '', pid }), '', '10203040'],
    ['ssn-invalid', (ssn) => staff({ ssn }), '999999999', BOB],
  ],
  'Enrollment 5': [
    ['field-required', (loaStatus) => staff({ loaStatus }), '', '00'],
    ['field-required', (loaDate) => staff({ loaDate }), '', '08012015'],
    ['loa-date', (loaDate) => staff({ loaDate }), '01011990', '08012015'],
  ],
  'Enrollment 6': [
    ['field-required', (unitType) => staff({ unitType }), '', '02'],
    ['field-required', (units) => staff({ units }), '', '019.00'],
    ['field-required', (fullTime) => staff({ fullTime }), '', '040.00'],
    ['unit-type-mismatch', (unitType) => paidAs({ unitType }), '00', '02'],
    ['units-implausible', (units) => checked(enrollmentFile([enrolled({ units })])), '160.00', '040.00'],
  ],
  'Enrollment 7': [['name-period', (suffix) => staff({ suffix }), 'JR.', 'JR']],
  'Enrollment 8': [['trailing-newline', followedBy(enrollmentFile()), '\r\n', '']],
  'Contribution 1': [['employer-code', (employer) => paid({}, { employer }), 'XYZT', 'E0Z9']],
  'Contribution 2': [['pay-date-unscheduled', (payDate) => paid({}, { payDate }), '09302017', '09292017']],
  'Contribution 3': [['frequency-mismatch', (frequency) => paidAs({ frequency }), '02', '04']],
  'Contribution 4': [['period-unscheduled', (end) => paid({ end }), '09292017', '09302017']],
  'Contribution 5': [
    ['summer-position', (employer) => paid({ summer: '1' }, { employer }), 'EABC', 'TABC'],
    ['summer-position', (summer) => paid({ summer }, { employer: 'JABC' }), '1', '0'],
  ],
  'Contribution 6': [
    ['reason-repeated', (reason) => checked(batch([detail(), detail({ reason, units: 8 })])), '00', '01'],
    [
      'enrollment-missing',
      (status) => checked(batch([detail(), detail({ status: '05' })]), enrolledAs(enrolled(), enrolled({ status }))),
      '06',
      '05',
    ],
  ],
  'Contribution 7': [
    [
      'irs-limit',
      (values) => paid(values),
      { rate: 266_000, wages: 266_000, contribution: 19_950 },
      { rate: 266_000, wages: 265_000, contribution: 19_875, excess: 1000 },
    ],
    ['contribution-on-excess', (contribution) => paid({ wages: 0, excess: 4000, contribution }), 300, 0],
  ],
  'Contribution 8': [
    ['field-invalid', (text) => checked(batch([overwrite(detail(), 106, text)])), '-000050.00', '0000050.00'],
    [
      'column-ignored',
      (title) => call(convert, { 'pay.csv': table(`${TITLES},${title}`, `${row()},50`) }),
      'RSA-1 Roth',
      'RSA-1',
    ],
  ],
  'Contribution 9': [['trailing-newline', followedBy(batch()), '\r\n', '']],
  'Footer note': [
    ['footer-mismatch', (footer) => checked(batch().replace('FTXYZ04', footer)), 'FTABC04', 'FTXYZ04'],
    ['footer-mismatch', (footer) => checked(batch().replace('FTXYZ04', footer)), 'FTXYZ02', 'FTXYZ04'],
  ],
};

for (const [tip, cases] of Object.entries(TIPS)) {
  t.test(tip, async (t) => {
    for (const [rule, run, breaking, keeping] of cases) {
      t.strictSame(
        (await run(breaking)).findings.map((finding) => finding.rule),
        [rule],
        `broken: ${rule}`,
      );
      t.strictSame((await run(keeping)).findings, [], `kept: ${rule}`);
    }
  });
}

t.test('Contribution 8: convert carries the RSA-1 deduction to field 21', async (t) => {
  const { text } = await call(convert, { 'pay.csv': table(`${TITLES},RSA-1 Contribution`, `${row()},50`) });
  t.equal(text, batch([detail({ rsa1: 50 })]));
});

t.test('the lists in the docs name these tips and rules', async (t) => {
  const page = readFileSync(join(ROOT, 'docs', 'checking.md'), 'utf8');
  const listed = ['Enrollment', 'Contribution'].flatMap((kind) => {
    const list = page.split(`### ${kind} tips\n\n`)[1].split('\n\n')[0];
    return [...list.matchAll(/^(\d)\. (.*(?:\n .*)*)/gm)].map(([, number, text]) => [`${kind} ${number}`, text]);
  });
  const tips = [...listed, ['Footer note', page.split('\n\n').at(-1)]];
  const sorted = (rules) => [...new Set(rules)].sort();
  t.strictSame(
    tips.map(([tip, text]) => [tip, sorted(text.match(/(?<=`)[a-z]+(-[a-z]+)+(?=`)/g))]),
    Object.entries(TIPS).map(([tip, cases]) => [tip, sorted(cases.map(([rule]) => rule))]),
  );
  t.equal(tips.length, 8 + 9 + 1);
});
