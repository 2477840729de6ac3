// The whole job of a state's year as one query. It joins, combines, splits at the IRS limit, orders and frames, but checks nothing.
import { STATE_GROUPS } from '../../lib/commands/sample/state-year.js';

const MONEY = 'DECIMAL(12, 2)';

const PAYROLL_COLUMNS = {
  employer: 'VARCHAR',
  ssn: 'VARCHAR',
  name: 'VARCHAR',
  pay_date: 'DATE',
  frequency: 'VARCHAR',
  period_begin: 'DATE',
  period_end: 'DATE',
  status: 'VARCHAR',
  reason: 'VARCHAR',
  rate_of_pay: MONEY,
  rate_type: 'VARCHAR',
  wages: MONEY,
  contribution: MONEY,
  units: MONEY,
  full_time_units: MONEY,
  rsa1: MONEY,
};

function coded(value: string, codes: Record<string, string>): string {
  const cases = Object.entries(codes).map(([text, code]) => `WHEN '${text}' THEN '${code}'`);
  return `CASE ${value} ${cases.join(' ')} END`;
}

const padded = (value: string, width = 10): string => `lpad((${value})::VARCHAR, ${width}, '0')`;
const essDate = (column: string): string => `strftime(${column}, '%m%d%Y')`;

export function stateQuery(craFolder: string, payroll: string): string {
  const columns = Object.entries(PAYROLL_COLUMNS).map(([name, type]) => `${name}: '${type}'`);
  const groups = Object.fromEntries(STATE_GROUPS.map(({ classification, group }) => [classification, group.padEnd(7)]));
  return `
    WITH records AS (
      SELECT filename[-12:-9] AS employer, filename[-6:-5]::INTEGER AS pay_month, line[1:9] AS ssn,
        ${coded('line[40:41]', groups)} AS member_group
      FROM read_csv('${craFolder}/*.txt', columns = {line: 'VARCHAR'}, header = false, delim = '|', quote = '',
        auto_detect = false, filename = true)
    ), payments AS (
      SELECT *, month(pay_date) AS pay_month
      FROM read_csv('${payroll}', columns = {${columns}}, header = true, auto_detect = false, dateformat = '%m/%d/%Y')
    ), details AS (
      SELECT employer, pay_date, ssn, member_group, period_begin, period_end,
        ${coded('frequency', { weekly: '01', biweekly: '02', semimonthly: '03', monthly: '04' })} AS frequency_code,
        ${coded('status', { regular: '01', seasonal: '03' })} AS status_code,
        ${coded('reason', { regular: '00', overtime: '01' })} AS reason_code,
        ${coded('rate_type', { hourly: '00', yearly: '03' })} AS rate_code,
        max(rate_of_pay) AS rate_of_pay, max(full_time_units) AS full_time_units,
        ${['wages', 'contribution', 'units', 'rsa1'].map((name) => `sum(${name})::${MONEY} AS ${name}`).join(', ')}
      FROM payments JOIN records USING (employer, ssn, pay_month)
      GROUP BY ALL
    ), limited AS (
      SELECT *, least(wages, greatest(sum(wages) OVER fiscal_year - if(month(pay_date) < 10, 265000, 270000), 0))::${MONEY} AS excess
      FROM details
      WINDOW fiscal_year AS (PARTITION BY employer, ssn, month(pay_date) < 10 ORDER BY pay_date, reason_code ROWS UNBOUNDED PRECEDING)
    ), batches AS (
      SELECT DISTINCT employer, pay_date, frequency_code FROM details
    ), lines(employer, pay_date, place, ssn, reason_code, line) AS (
      SELECT employer, pay_date, 0, '', '', concat('HC01', employer, ${essDate('pay_date')}, frequency_code, '01') FROM batches
      UNION ALL
      SELECT employer, pay_date, 1, ssn, reason_code,
        concat('D', member_group, status_code, ssn, '        ', ${essDate('period_begin')}, ${essDate('period_end')}, '0',
          reason_code, ${padded('rate_of_pay')}, rate_code, '+', ${padded('wages - excess')}, '+', ${padded('contribution')},
          '+', ${padded('excess')}, '02', ${padded('units', 6)}, ${padded('full_time_units', 6)}, ${padded('rsa1')})
      FROM limited
      UNION ALL
      SELECT employer, pay_date, 2, '', '', concat('F', employer, frequency_code) FROM batches
    )
    SELECT line FROM lines ORDER BY employer, pay_date, place, ssn, reason_code`;
}
