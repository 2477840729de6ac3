const t = require('tap');
const { converts, fullRow, payroll, rows } = require('../support/cases.js');
const { BOB, CONFIG, batch, cra, detail, essFile } = require('../support/ess.js');

const own = (TXYZ, common) => ({ config: { ...CONFIG, ...common, employers: { TXYZ } } });
const TITLED = own({ headers: { wages: 'Subject', rsa1: 'Extra' } });
const CODED = own({ values: { reason: { OT: 'overtime' } } });
const CRA = { 'TXYZ1709.txt': cra() };
const TWO = { ...CRA, 'EABC1709.txt': cra({ ssn: BOB }) };

const MIXED = [
  { wages: 1, Subject: 4001, Extra: 25 },
  { employer: 'EABC', Subject: 1, Extra: 25 },
];
const BOTH = essFile(batch([detail({ wages: 4001, rsa1: 25 })]), batch([detail()], { employer: 'EABC' }));
converts(t, "each row of a table has its employer's titles", rows(...MIXED), TITLED, BOTH);
converts(
  t,
  'in JSON Lines too',
  { 'all.jsonl': MIXED.map((row) => JSON.stringify(fullRow(row))).join('\n') },
  TITLED,
  BOTH,
);
converts(t, 'a title that only one employer knows', rows({ wages: undefined, Subject: 4000 }), TITLED, batch());
converts(
  t,
  'the common title serves where the own one is absent',
  rows({ wages: undefined, Pensioned: 4000 }),
  own({ headers: { wages: 'Subject' } }, { headers: { wages: 'Pensioned' } }),
  batch(),
);

const SUBJECT = { wages: 1, Subject: 4000 };
const OVERTIME = batch([detail({ reason: '01' })]);
converts(t, 'payroll titles, by a column', CRA, { ...TITLED, ...payroll({ employer: 'TXYZ', ...SUBJECT }) }, batch());
converts(t, 'payroll titles, by the option', CRA, { ...TITLED, ...payroll(SUBJECT), employer: 'TXYZ' }, batch());
converts(
  t,
  'payroll codes, by the option',
  CRA,
  { ...CODED, ...payroll({ reason: 'OT' }), employer: 'TXYZ' },
  OVERTIME,
);

converts(t, "payroll titles, by the CRA file's name", CRA, { ...TITLED, ...payroll(SUBJECT) }, batch());
converts(t, "payroll codes, by the CRA file's name", CRA, { ...CODED, ...payroll({ reason: 'OT' }) }, OVERTIME);

const BOBS = { ssn: BOB, Subject: 4000 };
converts(t, 'a column that two employers read differently', TWO, { ...TITLED, ...payroll(SUBJECT, BOBS) }, [
  'field-invalid@2',
]);
converts(t, 'a code that they read differently', TWO, { ...CODED, ...payroll({ reason: 'OT' }, BOBS) }, [
  'field-invalid@2',
]);
