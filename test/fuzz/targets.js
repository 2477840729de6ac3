// One function for each parser. It damages an input, shows it to `note`, and returns whether it was read. It throws
// if the product misbehaves.
const assert = require('node:assert');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { check, convert, RsaEssError } = require('rsa-ess');
const { stringify } = require('yaml');
const { parseAmount } = require('../../dist/lib/values/cents.js');
const { parseDate } = require('../../dist/lib/values/dates.js');
const { workbookParts, zip } = require('../intake/support.js');
const { ANN, BOB, CAL, CONFIG, batch, cra, detail, enrollmentFile, essFile, table } = require('../support/ess.js');
const { collector, named } = require('../support/run.js');
const { damage, damageBytes, pick } = require('./damage.js');
const plain = require('./plain.js');

const PEOPLE = [
  [ANN, 'ALDER, JUNE', 4250.5, 318.79],
  [BOB, 'BIRCH, OWEN', 12000, 900],
  [CAL, 'CEDAR, RUTH', -400, -30],
];
const TITLES = ['SSN', 'Name', 'Wages', 'Contribution'];
const FULL_SSN = new RegExp(PEOPLE.map(([ssn]) => ssn.replace(/(...)(..)/, '$1[- ]?$2[- ]?')).join('|'));

/** Few rules are left to object, so that the readers alone must. */
const LENIENT = {
  ...CONFIG,
  cra: { columns: { ssn: '1-9', contribution: '42-50', wages: '51-59' } },
  defaults: { ...CONFIG.defaults, group: 'TEACH', rateOfPay: 4000, actualUnits: 160, fullTimeUnits: 160 },
  rules: { 'contribution-rate': 'off', 'totals-mismatch': 'error' },
};

/** Returns the report, or undefined for a file or a setting that was refused. */
async function attempt(work) {
  try {
    const report = await work();
    assert.doesNotMatch(JSON.stringify(report.findings), FULL_SSN);
    return report;
  } catch (error) {
    if (!(error instanceof RsaEssError)) throw error;
    assert.doesNotMatch(error.message, FULL_SSN);
    assert.doesNotMatch(error.message, /Cannot read properties|is not a function/);
    return undefined;
  }
}

const sums = (people) => [0, 1].map((field) => people.reduce((sum, amounts) => sum + amounts[field], 0));

/** A run without findings must write the amounts of the plain reading. */
async function convertsPlainly(random, bytes, plainReading, options) {
  const output = collector();
  const size = bytes.length < 5000 ? pick(random, [7, 100, 65536]) : 65536;
  const settings = { config: LENIENT, employer: 'TXYZ', payDate: '2017-09-29', regroup: true, output, ...options };
  const report = await attempt(() => convert(named('input', bytes, size), settings));
  if (!report || report.findings.length > 0) return false;
  const written = sums(plain.essDetails(output.text()));
  assert.deepStrictEqual(written, sums(plainReading((people) => String(sums(people)) === String(written))));
  return true;
}

/** A text target. Now and then the damage is to the gzip archive of the sound text. */
const textual = (make) => (random, note) => {
  const [sound, read] = make(random);
  if (random(20) === 0)
    return convertsPlainly(random, note(damageBytes(random, gzipSync(sound))), (isWritten) => read(sound, isWritten));
  const text = note(damage(random, sound));
  return convertsPlainly(random, Buffer.from(text), (isWritten) => read(text, isWritten));
};

function craFile(random) {
  const [filler, end] = [pick(random, ['', ' '.repeat(20), ' END']), pick(random, ['\r\n', '\n', ''])];
  const digits = (dollars) => (dollars < 0 ? '-' : '0') + String(Math.round(Math.abs(dollars) * 100)).padStart(8, '0');
  const record = ([ssn, name, wages, paid]) => cra({ ssn, name }).slice(0, 41) + digits(paid) + digits(wages);
  return [PEOPLE.map((person) => record(person) + filler + end).join(''), plain.craRecords];
}

function delimitedFile(random) {
  const delimiter = pick(random, [...',,\t;|']);
  const money = pick(random, [
    String,
    (dollars) => `"${dollars.toLocaleString('en-US', { style: 'currency', currency: 'USD' })}"`,
  ]);
  const rows = PEOPLE.map(([ssn, name, ...amounts]) => [ssn, `"${name}"`, ...amounts.map(money)]);
  const framed = pick(random, [
    [TITLES, ...rows],
    [['September'], TITLES, ...rows, ['Total', '', 15850.5, 1188.79]],
  ]);
  return [table(...framed.map((row) => row.join(delimiter))), (text) => plain.delimited(text, delimiter)];
}

const jsonFile = () => [
  table(...PEOPLE.map((person) => JSON.stringify(Object.fromEntries(TITLES.map((title, at) => [title, person[at]]))))),
  plain.jsonLines,
];

const ESS = batch(PEOPLE.map(([ssn, , wages, contribution]) => detail({ ssn, wages, contribution })));

async function ess(random, note) {
  const text = note(
    damage(random, pick(random, [ESS, ESS, essFile(ESS, batch([detail()], { employer: 'EABC' })), enrollmentFile()])),
  );
  await attempt(() => check(named('input', text)));
  return convertsPlainly(random, Buffer.from(text), () => plain.essDetails(text), {
    employer: undefined,
    payDate: undefined,
  });
}

async function workbook(random, note) {
  const sheet = 'xl/worksheets/sheet1.xml';
  const parts = workbookParts({ Pay: [TITLES, ...PEOPLE] }, { strings: ['<t>x</t>'], formats: [14, '0.00'] });
  const path = pick(random, [sheet, sheet, sheet, undefined, pick(random, Object.keys(parts))]);
  if (path) parts[path] = note(damage(random, parts[path]));
  const bytes = await zip(parts, { compress: random(2) === 0 });
  return convertsPlainly(random, path ? bytes : note(damageBytes(random, bytes)), () => plain.sheet(parts[sheet]));
}

function amount(random, note) {
  const text = note(
    damage(random, pick(random, ['1234.50', '$4,000.00', '($30.00)', '50.00-', '4.000,25', '4.25E+03', '7'])),
  );
  const cents = parseAmount(text);
  if (typeof cents !== 'number') return false;
  assert.strictEqual(cents, plain.cents(text));
  return true;
}

function date(random, note) {
  const text = note(
    damage(random, pick(random, ['2017-09-29', '9/29/2017 1:00 PM', '09292017', '29-Sep-17', 'Feb 28, 2017', '43007'])),
  );
  const read = parseDate(text);
  if (typeof read !== 'number') return false;
  const [year, month, day] = [Math.floor(read / 10000), Math.floor(read / 100) % 100, read % 100];
  const time = Date.UTC(year, month - 1, day);
  assert.strictEqual(new Date(time).getUTCDate(), day);
  const isSpelled =
    [year % 100, day].every((part) => text.includes(part)) && (/[a-z]{3}/i.test(text) || text.includes(month));
  assert.ok(isSpelled || time / 86_400_000 + 25569 === Math.floor(Number.parseFloat(text)), `read as ${read}`);
  return true;
}

/** Whatever a configuration or a spec says, the money written is the money in the table. */
const document = (option, value) => async (random, note, folder) => {
  const path = join(folder, 'document.yaml');
  writeFileSync(path, note(damage(random, pick(random, [stringify(value), JSON.stringify(value, undefined, 1)]))));
  const input = table(TITLES.join(), ...PEOPLE.map(([ssn, , ...amounts]) => [ssn, '', ...amounts].join()));
  const options = { config: LENIENT, employer: 'TXYZ', payDate: '2017-09-29', output: collector(), [option]: path };
  const report = await attempt(() => convert(named('input', input), options));
  if (!report?.ok) return false;
  const { wages, excessWages, contribution } = report.totals;
  assert.deepStrictEqual([plain.cents(wages) + plain.cents(excessWages), plain.cents(contribution)], [1585050, 118879]);
  return true;
};

const CONFIGURATION = {
  ...LENIENT,
  cra: { ...LENIENT.cra, fileName: '{yy}{mm}-{unit}*.txt', recordLength: 80 },
  headers: { rsa1: 'Deferred' },
  values: { reason: { OT: 'overtime' } },
  employers: { EABC: { frequency: 'biweekly' } },
};

const SPEC = {
  version: 1,
  format: { lineEnd: 'lf', decimals: 'implied', pad: 'space', increase: 'I', decrease: 'D' },
  contribution: {
    detail: { wages: { width: 12 }, rsa1PostTax: { width: 10, type: 'amount', default: 0, title: 'Post-tax' } },
  },
  codes: { reason: { bonus: '07' } },
  rates: [{ plan: 'TRS', percent: [7.5], from: '2012-10-01' }],
  irsLimits: { 2017: 265000 },
  fiscalYear: { firstMonth: 7 },
};

module.exports = {
  cra: textual(craFile),
  delimited: textual(delimitedFile),
  jsonl: textual(jsonFile),
  workbook,
  ess,
  amount,
  date,
  config: document('config', CONFIGURATION),
  spec: document('spec', SPEC),
};
