// Tables made from objects, and one-line tests of `convert` on them.
const { convert } = require('rsa-ess');
const { table } = require('./ess.js');
const { call, places } = require('./run.js');

const USUAL = {
  employer: 'TXYZ',
  payDate: '2017-09-29',
  ssn: '421550107',
  classification: '10',
  wages: 4000,
  rateOfPay: 4000,
  contribution: 300,
  actualUnits: 160,
  fullTimeUnits: 160,
};

/** A table whose titles are the keys that have a value in any of the objects. */
function csv(...objects) {
  const titles = [...new Set(objects.flatMap((each) => Object.keys(each).filter((key) => each[key] !== undefined)))];
  return table(titles.join(), ...objects.map((each) => titles.map((title) => each[title]).join()));
}

/** A complete row, which gives `detail()` but for the changes. */
const fullRow = (changes) => ({ ...USUAL, ...changes });

/** An input of complete rows. */
const rows = (...changes) => ({ 'all.csv': csv(...changes.map(fullRow)) });

/** The `payroll` option, for rows that complete `cra()` but for the changes. */
const payroll = (...changes) => ({
  payroll: { 'pay.csv': csv(...changes.map((each) => ({ ssn: USUAL.ssn, wages: 4000, rateOfPay: 4000, ...each }))) },
});

const errorsOf = ({ findings }) => places({ findings: findings.filter(({ severity }) => severity === 'error') });

/** `expected` is the text of the output, or the run's errors as `rule@line`. */
function converts(t, name, files, options, expected) {
  t.test(name, async (t) => {
    const result = await call(convert, files, options);
    t.same(errorsOf(result), Array.isArray(expected) ? expected : []);
    if (Array.isArray(expected)) t.equal(result.written, false);
    else t.equal(result.text, expected);
  });
}

module.exports = { converts, csv, errorsOf, fullRow, payroll, rows };
