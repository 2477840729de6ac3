const { check, enroll } = require('rsa-ess');
const { ANN, enrollmentFile, table } = require('../support/ess.js');
const { call, places } = require('../support/run.js');

/** The report of a file. */
const checked = (text, options) => call(check, { 'f.txt': text }, options);

/** The findings of a file as `rule@line`. */
const found = async (text, options) => places(await checked(text, options));

/** Asserts the findings of each `[text, findings, options]`, by its title. */
async function expectEach(t, cases) {
  for (const [title, [text, findings, options]] of Object.entries(cases))
    t.strictSame(await found(text, options), findings, title);
}

/** The option that gives these records as the Enrollment file. */
const enrolledAs = (...records) => ({ enrollment: { 'e.txt': enrollmentFile(records) } });

/** A row of a staff list that gives `enrolled()`. */
const PERSON = {
  employer: 'TXYZ',
  ssn: ANN,
  group: 'TEACH',
  positionStatus: 'regular',
  enrollmentBegin: '8/1/2015',
  unitType: 'hours',
  scheduledUnits: 40,
  scheduledFullTimeUnits: 40,
  frequency: 'monthly',
  firstName: 'JUNE',
  lastName: 'ALDER',
};

/** A CSV table of objects. */
function tableOf(rows) {
  const titles = [...new Set(rows.flatMap(Object.keys))];
  const quoted = (value = '') => (/[",\n]/.test(value) ? `"${value.replaceAll('"', '""')}"` : value);
  return table(titles, ...rows.map((row) => titles.map((title) => quoted(row[title]))));
}

/** Runs `enroll` on people who differ from `PERSON` as given. */
const enrollPeople = (people, options) =>
  call(enroll, { 'staff.csv': tableOf(people.map((person) => ({ ...PERSON, ...person }))) }, options);

/** `line` with `text` over its characters from the 1-based `column` on. */
const overwrite = (line, column, text) => line.slice(0, column - 1) + text + line.slice(column - 1 + text.length);

module.exports = { PERSON, checked, enrollPeople, enrolledAs, expectEach, found, overwrite, tableOf };
