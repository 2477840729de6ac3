// Rows that make one detail, and a CRA record with several payroll rows, may contradict each other.
const t = require('tap');
const { converts, payroll, rows } = require('../support/cases.js');
const { CONFIG, batch, cra, detail } = require('../support/ess.js');

const HALF = { wages: 2000, contribution: 150, actualUnits: 80 };
const halves = (first, second) => rows({ ...HALF, ...first }, { ...HALF, ...second });
const WITH_NOTE = { spec: { contribution: { detail: { note: { width: 4, type: 'text' } } } } };

converts(t, 'hours and days are not added up', halves({ unitType: 'hours' }, { unitType: 'days' }), {}, [
  'units-ambiguous@2',
]);
converts(t, 'two totals for the year', halves({ ytdWages: 1000 }, { ytdWages: 2000 }), {}, ['field-invalid@2']);
converts(t, 'one total for the year and a blank', halves({ ytdWages: 1000 }, {}), {}, batch());
converts(t, 'two details with two totals', halves({ ytdWages: 1000 }, { ytdWages: 2000, reason: 'overtime' }), {}, [
  'field-invalid@2',
]);
converts(t, 'two texts', halves({ note: 'A' }, { note: 'B' }), WITH_NOTE, ['field-invalid@2']);
converts(t, 'a text and a blank', halves({}, { note: 'B' }), WITH_NOTE, batch([`${detail()}B   `]));

const CRA = { 'TXYZ1709.txt': cra() };
const craWith = (field, cents) => [
  { 'TXYZ1709.txt': cra().replace('\r', `${String(cents).padStart(9, '0')}\r`) },
  { config: { ...CONFIG, cra: { columns: { ...CONFIG.cra.columns, [field]: '61-69' } } } },
];
const [REGULAR, OVERTIME] = [{ wages: 3000 }, { reason: 'overtime', wages: 1000 }];
const split = (regular, overtime) =>
  batch([
    detail({ wages: 3000, contribution: 225, ...regular }),
    detail({ reason: '01', wages: 1000, contribution: 75, units: 0, ...overtime }),
  ]);

function joins(name, [files, options], payrollRows, expected) {
  converts(t, name, files, { ...options, ...payroll(...payrollRows) }, expected);
}

joins(
  "the record's RSA-1 goes on the regular detail",
  craWith('rsa1', 50_00),
  [OVERTIME, REGULAR],
  split({ rsa1: 50 }),
);
joins(
  'rows may divide it',
  craWith('rsa1', 50_00),
  [
    { ...REGULAR, rsa1: 30 },
    { ...OVERTIME, rsa1: 20 },
  ],
  split({ rsa1: 30 }, { rsa1: 20 }),
);
joins('but must add up to it', craWith('rsa1', 50_00), [{ ...REGULAR, rsa1: 30 }, OVERTIME], ['payroll-ambiguous@1']);
joins(
  "the record's wages must be divided",
  craWith('wages', 4000_00),
  [{ wages: '' }, { ...OVERTIME, wages: '' }],
  ['payroll-ambiguous@1'],
);
joins(
  "the record's total for the year counts once",
  craWith('ytdWages', 261_500_00),
  [REGULAR, OVERTIME],
  split({ contribution: 257.14 }, { wages: 500, excess: 500, contribution: 42.86 }),
);
joins(
  'wages that cancel out cannot share a contribution',
  [CRA],
  [{ wages: 1000 }, { ...OVERTIME, wages: -1000 }],
  ['contribution-mismatch@1'],
);
joins('unreadable wages are one finding', [CRA], [REGULAR, { ...OVERTIME, wages: 'x' }], ['field-invalid@3']);
joins('a text comes from the payroll', [CRA, WITH_NOTE], [{ note: 'B' }], batch([`${detail()}B   `]));
joins(
  'a row without an employer cannot serve two',
  [{ ...CRA, 'EABC1709.txt': cra() }],
  [{}],
  ['wages-missing@1', 'payroll-ambiguous@2'],
);
