const t = require('tap');
const { BOB, CAL, batch, detail, enrolled, enrollmentFile } = require('../support/ess.js');
const { checked, overwrite } = require('./support.js');

const [BAD_DATE, BAD_AMOUNT, BAD_UNITS] = ['02302017', '0004,00.00', '-40.00'];
const MEMBER = [
  ['recordType', 'X', 'record-order'],
  ['group', ' TEACH ', 'field-invalid'],
  ['positionStatus', ' 1', 'field-invalid'],
  ['ssn', '41932021X', 'ssn-invalid'],
  ['pid', '1020304X', 'field-invalid'],
];
const OPTIONAL = [
  'pid',
  'enrollmentEnd',
  'endReason',
  'scheduleDate',
  'monthsPaid',
  'tier',
  'annualUnits',
  'location',
  'middleName',
  'suffix',
];

/** By line, every field in order, with an invalid value that fills it. */
const FILES = [
  {
    text: batch([detail(), detail({ ssn: BOB }), detail({ ssn: CAL })]),
    1: [
      ['recordType', 'X', 'record-order'],
      ['formatVersion', 'C1 ', 'format-version'],
      ['employer', 'XYZ ', 'employer-code'],
      ['payDate', '20170929', 'field-invalid'],
      ['frequency', ' 4', 'field-invalid'],
      ['context', ' 1', 'field-invalid'],
    ],
    3: [
      ...MEMBER,
      ['periodBegin', BAD_DATE, 'field-invalid'],
      ['periodEnd', '9/30/17 ', 'field-invalid'],
      ['summer', 'Y', 'field-invalid'],
      ['reason', ' 0', 'field-invalid'],
      ['rateOfPay', BAD_AMOUNT, 'field-invalid'],
      ['rateType', ' 2', 'field-invalid'],
      ['wagesSign', 'I', 'field-invalid'],
      ['wages', '0000400000', 'field-invalid'],
      ['contributionSign', '0', 'field-invalid'],
      ['contribution', '    300.00', 'field-invalid'],
      ['excessWagesSign', '*', 'field-invalid'],
      ['excessWages', '-000000.01', 'field-invalid'],
      ['unitType', ' 2', 'field-invalid'],
      ['actualUnits', BAD_UNITS, 'field-invalid'],
      ['fullTimeUnits', '16.000', 'field-invalid'],
      ['rsa1', '$000000.00', 'field-invalid'],
    ],
    5: [
      ['recordType', 'X', 'record-order'],
      ['employer', 'txyz', 'footer-mismatch'],
      ['frequency', '4 ', 'footer-mismatch'],
    ],
  },
  {
    text: enrollmentFile([enrolled(), enrolled({ ssn: BOB }), enrolled({ ssn: CAL })]),
    1: [
      ['recordType', 'X', 'record-order'],
      ['formatVersion', 'E09', 'format-version'],
      ['employer', 'TX-Z', 'employer-code'],
    ],
    3: [
      ...MEMBER,
      ['enrollmentBegin', '00000000', 'field-invalid'],
      ['enrollmentEnd', '99999999', 'field-invalid'],
      ['endReason', ' 1', 'field-invalid'],
      ['loaDate', BAD_DATE, 'field-invalid'],
      ['loaStatus', ' 0', 'field-invalid'],
      ['scheduleDate', BAD_DATE, 'field-invalid'],
      ['unitType', ' 2', 'field-invalid'],
      ['scheduledUnits', BAD_UNITS, 'field-invalid'],
      ['scheduledFullTimeUnits', '40    ', 'field-invalid'],
      ['frequency', ' 4', 'field-invalid'],
      ['monthsPaid', ' 9', 'field-invalid'],
      ['tier', 'TIER\t1 ', 'encoding'],
      ['annualUnits', 'TWELVE ', 'field-invalid'],
      ['location', 'CAFÉ      ', 'encoding'],
      ['firstName', 'JOSÉ'.padEnd(30), 'encoding'],
      ['middleName', 'Q.'.padEnd(30), 'name-period'],
      ['lastName', 'ST. JOHN'.padEnd(30), 'name-period'],
      ['suffix', 'JR. ', 'name-period'],
    ],
    5: [
      ['recordType', 'X', 'record-order'],
      ['employer', 'TXY ', 'footer-mismatch'],
    ],
  },
];

for (const { text, ...records } of FILES) {
  for (const [line, fields] of Object.entries(records)) {
    t.test(`each field of line ${line} of a ${text.slice(1, 4)} file`, async (t) => {
      const lines = text.split('\r\n');
      let first = 1;
      const findingsWith = async (value) => {
        const { findings } = await checked(lines.with(line - 1, overwrite(lines[line - 1], first, value)).join('\r\n'));
        return findings.map(({ rule, severity, line, field, columns }) => ({ rule, severity, line, field, columns }));
      };
      for (const [field, value, rule] of fields) {
        const columns = value.length === 1 ? `${first}` : `${first}-${first + value.length - 1}`;
        const place = { severity: 'error', line: Number(line), field, columns };
        t.strictSame(await findingsWith(value), [{ rule, ...place }], `${field} invalid`);
        const ifBlank = (await findingsWith(' '.repeat(value.length))).map(({ rule, ...rest }) => rest);
        t.strictSame(ifBlank, OPTIONAL.includes(field) ? [] : [place], `${field} blank`);
        first += value.length;
      }
      t.equal(first - 1, lines[line - 1].length, 'the fields cover the record');
    });
  }
}

t.test('every fault of one line is reported', async (t) => {
  const { findings } = await checked(batch([overwrite(detail({ ssn: '000550107', end: '13012017' }), 106, 'x')]));
  t.strictSame(findings.map(({ field }) => field).sort(), ['periodEnd', 'rsa1', 'ssn']);
});
