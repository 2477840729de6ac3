// duckdb.js QUERY OUTPUT INPUT..., on all cores. The queries for one month write only the details, and every value
// stays text in them, so nothing is parsed or checked.
import { statSync, truncateSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { SAMPLE_GROUPS } from '../../lib/commands/sample/staff.js';
import { ROOT } from '../measure.js';
import { stateQuery } from './state-query.js';

interface DuckDb {
  DuckDBInstance: { create(): Promise<{ connect(): Promise<{ run(sql: string): Promise<unknown> }> }> };
}

type Fields = Record<
  'classification' | 'ssn' | 'rateOfPay' | 'wages' | 'contribution' | 'actualUnits' | 'fullTimeUnits',
  string
>;

function detail(f: Fields): string {
  const start = `CASE ${f.classification} ${SAMPLE_GROUPS.map(({ classification, group }) => `WHEN '${classification}' THEN 'D${group.padEnd(7)}01'`).join(' ')} END`;
  return `concat(${start}, ${f.ssn}, '        0901201709302017000', ${f.rateOfPay}, '02+', ${f.wages}, '+', ${f.contribution}, '+0000000.0002', ${f.actualUnits}, ${f.fullTimeUnits}, '0000000.00')`;
}

const cut = (from: number, width: number): string => `substr(line, ${from}, ${width})`;
const pointed = (from: number, width: number): string => `${cut(from, width - 2)}, '.', ${cut(from + width - 2, 2)}`;
const padded = (column: string, width = 10): string => `lpad(${column}, ${width}, '0')`;
const lines = (path: string): string =>
  `read_csv('${path}', columns = {line: 'VARCHAR'}, header = false, delim = '|', quote = '', auto_detect = false)`;
const table = (path: string, titles: string): string =>
  `read_csv('${path}', columns = {${titles.replace(/\w+/g, "$&: 'VARCHAR'")}}, header = true, auto_detect = false)`;

const CRA = {
  classification: cut(40, 2),
  ssn: cut(1, 9),
  contribution: pointed(42, 9),
  actualUnits: pointed(51, 5),
  fullTimeUnits: pointed(56, 5),
};
const PAY = { wages: padded('wages'), rateOfPay: padded('rateOfPay') };
const ROW = {
  ...PAY,
  classification: 'classification',
  ssn: 'ssn',
  contribution: padded('contribution'),
  actualUnits: padded('actualUnits', 6),
  fullTimeUnits: padded('fullTimeUnits', 6),
};

const QUERIES: Record<string, (...inputs: string[]) => string> = {
  state: stateQuery,
  cra: (cra) => `SELECT ${detail({ ...CRA, wages: pointed(65, 9), rateOfPay: pointed(74, 9) })} FROM ${lines(cra)}`,
  table: (csv) =>
    `SELECT ${detail(ROW)} FROM ${table(csv, 'employer, ssn, classification, wages, rateOfPay, contribution, actualUnits, fullTimeUnits')}`,
  join: (cra, payroll) => `SELECT ${detail({ ...CRA, ...PAY })} FROM ${lines(cra)}
    JOIN ${table(payroll, 'employer, ssn, wages, rateOfPay')} ON employer = ${cut(61, 4)} AND ssn = ${CRA.ssn} ORDER BY employer, ssn`,
};

async function main([query, output, ...inputs]: string[]): Promise<void> {
  const { DuckDBInstance }: DuckDb = createRequire(join(ROOT, 'bench', 'package.json'))('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`COPY (${QUERIES[query](...inputs)}) TO '${output}' (HEADER false, QUOTE '', NEW_LINE '\r\n')`);
  // Nothing may follow the last footer.
  if (query === 'state') truncateSync(output, statSync(output).size - 2);
}

main(process.argv.slice(2));
