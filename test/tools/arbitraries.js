// Random valid details, for the property tests of the tools.
const fc = require('fast-check');
const { batch, detail, essFile } = require('../support/ess.js');

const SSNS = ['001010001', '023780321', '419320214', '421550107', '899999999'];
const member = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...SSNS).map((ssn) => ({ ssn })) },
  fc.constantFrom('00000007', '91234567').map((pid) => ({ ssn: '', pid })),
);
const dollars = (least, most) => fc.integer({ min: least * 100, max: most * 100 }).map((cents) => cents / 100);
/** Few values, so that two files often agree in a field. */
const usually = (value, other) => fc.oneof(fc.constant(value), other);

const line = fc
  .record({
    who: member,
    employer: fc.constantFrom('TXYZ', 'TABC'),
    payDate: fc.constantFrom('08312017', '09292017'),
    group: fc.constantFrom('TEACH', '=A1', '-1', '007'),
    reason: fc.constantFrom('00', '01'),
    summer: fc.constantFrom('0', '0', '1'),
    rate: usually(4000, dollars(0, 9000)),
    wages: usually(4000, dollars(-3000, 6000)),
    contribution: usually(300, dollars(-400, 400)),
    excess: usually(0, dollars(-500, 500)),
    units: usually(160, dollars(0, 30)),
    rsa1: usually(0, dollars(0, 100)),
  })
  .map(({ who, ...values }) => ({ ...who, ...values, wages: values.wages || 1, begin: '08012017', end: '08312017' }));

/** A Contribution file of the lines, with a batch for each employer and pay date. */
function fileOf(lines, write = detail) {
  const batches = new Map();
  for (const each of lines) {
    const key = each.employer + each.payDate;
    batches.set(key, [...(batches.get(key) ?? []), each]);
  }
  return essFile(...[...batches.values()].map((rows) => batch(rows.map(write), rows[0])));
}

module.exports = { fileOf, line, lines: fc.array(line, { minLength: 1, maxLength: 14 }), member };
