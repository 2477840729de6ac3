// @ts-check
// Reads one pay date from a SQLite database through a cursor, and writes its Contribution file.
//   node examples/sqlite-etl.js 2017-09-29 ess.txt [payroll.db]
// Without a database, it makes one from payroll.sql.
const { createWriteStream } = require('node:fs');
const { readFile, rename, rm } = require('node:fs/promises');
const { join } = require('node:path');
const { pipeline } = require('node:stream/promises');
const { RsaEssError, checkRules, encodeEss, fromCents, fromRecords, mapCra } = require('rsa-ess');
const initSqlJs = require('sql.js');

/** @typedef {import('sql.js').ParamsObject} Row */
/** @typedef {import('sql.js').Database} Database */

// Column names are matched as a table's titles are. With each employer's rows together, output starts at once.
const QUERY = `
  SELECT employer, paid_on AS pay_date, ssn, class AS classification, kind AS reason, gross AS wages,
    salary AS rate_of_pay, retirement AS contribution, hours AS actual_units, 160 AS full_time_units
  FROM payment JOIN employee ON employee.id = payment.employee
  WHERE paid_on = ? ORDER BY employer`;
const IN_CENTS = ['wages', 'rate_of_pay', 'contribution'];

/**
 * @param {string | undefined} path
 * @returns {Promise<Database>}
 */
async function openDatabase(path) {
  const { Database } = await initSqlJs();
  if (path) return new Database(await readFile(path));
  return new Database().run(await readFile(join(__dirname, 'payroll.sql'), 'utf8'));
}

/**
 * The pipeline asks for a row only when it has room for one.
 * @param {Database} database
 * @param {string} payDate
 * @returns {Generator<Row>}
 */
function* paymentsOn(database, payDate) {
  const cursor = database.prepare(QUERY, [payDate]);
  try {
    while (cursor.step()) {
      const row = cursor.getAsObject();
      for (const name of IN_CENTS) if (typeof row[name] === 'number') row[name] = fromCents(row[name]);
      yield row;
    }
  } finally {
    cursor.free();
  }
}

/** @param {import('rsa-ess').Finding} finding */
function onFinding({ severity, line, message }) {
  console.error(`${severity}${line ? ` in row ${line}` : ''}: ${message}`);
}

/**
 * @param {string} payDate
 * @param {string} output
 * @param {string} [databasePath]
 */
async function main(payDate, output, databasePath) {
  const database = await openDatabase(databasePath);
  const partial = `${output}.partial`;
  try {
    await pipeline(
      paymentsOn(database, payDate),
      fromRecords({ config: join(__dirname, 'job', 'rsa-ess.yaml'), fileName: 'the query', onFinding }),
      mapCra(),
      checkRules(),
      encodeEss(),
      createWriteStream(partial),
    );
    await rename(partial, output);
  } finally {
    database.close();
    await rm(partial, { force: true });
  }
}

const [payDate = '2017-09-29', output = 'ess.txt', databasePath] = process.argv.slice(2);
main(payDate, output, databasePath).catch((error) => {
  console.error(error instanceof RsaEssError ? error.message : error);
  process.exitCode = 1;
});
