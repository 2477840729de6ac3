// The example city, from init through two months, with nothing but the command and edits to the configuration.
const { cpSync, mkdirSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { ROOT, job } = require('../support/run.js');

const GROUPS = {
  '1/N': 'T1',
  11: 'T1',
  '1/Y': 'T1FLC',
  12: 'T1FLC',
  '2/N': 'T2',
  21: 'T2',
  '2/Y': 'T2FLC',
  22: 'T2FLC',
  'N/N': 'NONE',
};

t.test('two months of Pine Hollow', async (t) => {
  const { folder, path, read, write, run } = job(t, { 'rsa-ess.yaml': undefined });
  cpSync(join(ROOT, 'examples', 'city'), folder, { recursive: true });
  const edit = (from, to) => {
    t.match(read('rsa-ess.yaml'), from);
    write({ 'rsa-ess.yaml': read('rsa-ess.yaml').replace(from, to) });
  };
  const report = (words, status = 0) => {
    const result = run(`${words} --strict --report report.json`);
    t.equal(result.status, status, words, { said: result.stderr });
    return JSON.parse(read('report.json'));
  };
  const records = (file) =>
    run(`show ${file} --to jsonl`)
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  /** The register's own totals row. */
  const totalsOf = (month) => {
    const lines = read(`${month}/register.csv`).trim().split(/\r?\n/);
    const [titles, cells] = [lines[3].split(','), lines.at(-1).split(',')];
    const under = (title) => cells[titles.indexOf(title)];
    return {
      wages: under('Gross Pay'),
      contribution: under('ERS Ret'),
      rsa1: under('RSA-1'),
      overtime: under('OT Pay'),
    };
  };

  t.match(run('init october'), {
    status: 0,
    stderr: /gives 14 members, wages 68,424.43 and contributions 4,676.61, with no finding/,
  });
  edit(
    /"([^"]+)": \{ group: ""/g,
    (_, code) => `"${code}": { group: ${GROUPS[code]}${code === 'N/N' ? '' : ', employerRate: 9.12'}`,
  );
  edit(/# fullTimeUnits: FILL IN.*/, 'fullTimeUnits: 80');
  edit(/# scheduledFullTimeUnits: FILL IN.*/, 'scheduledFullTimeUnits: 40');
  edit(/# (enrollment|history):/g, '$1:');
  for (const kind of ['enrollment', 'contributions']) mkdirSync(path(`sent/${kind}`), { recursive: true });

  t.has(report('enroll october/staff.xlsx -o sent/enrollment/2025-10.txt'), { totals: { details: 14 } });
  const { overtime, ...totals } = totalsOf('october');
  t.has(report('convert october/EPIN2510.txt --payroll october/register.csv -o sent/contributions/2025-10.txt'), {
    totals: { ...totals, batches: 3, members: 14, employerShare: '5992.96' },
    coverage: { nonParticipating: 2, leftOut: [{ reason: 'Check Status is VOID', rows: 1 }] },
  });
  const october = records('sent/contributions/2025-10.txt');
  const overtimeCents = october
    .filter(({ reason }) => reason === '01')
    .reduce((sum, { wages }) => sum + Math.round(wages * 100), 0);
  t.equal((overtimeCents / 100).toFixed(2), overtime);
  t.same(
    [...new Set(october.filter(({ group }) => group === 'NONE').map(({ positionStatus }) => positionStatus))],
    ['03'],
    'the retiree and the lifeguard',
  );
  t.equal(
    run('convert october/register.csv --no-history').stdout,
    read('sent/contributions/2025-10.txt'),
    'the register alone agrees',
  );

  edit('october/staff.xlsx"', 'november/staff.xlsx"');
  const november = 'convert november/EPIN2511.txt --payroll november/register.csv -o sent/contributions/2025-11.txt';
  t.same(
    Object.keys(report(november, 1).rules),
    ['contribution-missing', 'enrollment-missing'],
    'the leaver and the hire come first',
  );
  report('enroll november/staff.xlsx --changes-since sent/enrollment -o sent/enrollment/2025-11.txt');
  t.same(
    records('sent/enrollment/2025-11.txt')
      .map(({ lastName, enrollmentEnd }) => `${lastName} ${enrollmentEnd || 'open'}`)
      .sort(),
    ['Hawthorn 2025-11-07', 'Redbud open'],
  );
  t.has(report(november).totals, { batches: 2, members: 15, wages: totalsOf('november').wages });
  const [fir] = records('sent/enrollment/2025-10.txt').filter(({ lastName }) => lastName === 'Fir');
  const rateIn = (details) => details.find(({ ssn }) => ssn === fir.ssn).rateOfPay;
  t.same([rateIn(october), rateIn(records('sent/contributions/2025-11.txt'))], ['19.80', '20.79'], 'the raise');

  report(
    'convert october-corrected/EPIN2510.txt --payroll october-corrected/register.csv --staff october/staff.xlsx --no-history -o corrected.txt',
  );
  t.equal(run('diff sent/contributions/2025-10.txt corrected.txt --adjustments correction.txt').status, 1);
  t.match(records('correction.txt'), [
    { payDate: '2025-10-17', reason: '01', wages: '208.13', contribution: '14.57', actualUnits: '6.00' },
  ]);
  t.equal(records('correction.txt').length, 1);
  t.has(report('check sent/contributions').totals, { batches: 5 });
});
