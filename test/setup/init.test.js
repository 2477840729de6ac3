const t = require('tap');
const { parse } = require('yaml');
const { convert, enroll, initConfig } = require('rsa-ess');
const { cra, table } = require('../support/ess.js');
const { call, job, named } = require('../support/run.js');
const { dollars, members, proposalOf } = require('./support.js');
const { COPYBOOK } = require('./tables.js');

const NAMES = ['ALDER, JUNE', 'BIRCH, OWEN T', 'CEDAR, RUTH', 'DOGWOOD-ELM, SAMUEL', 'FIR, AL'];
const zeros = (number, width) => String(number).padStart(width, '0');
const nameOf = (index, width) => NAMES[index % NAMES.length].padEnd(width);
const classOf = (member, codes = ['10', '20']) => codes[Number(member.group !== 'TEACH')];
const craFile = (rows, lineOf, lineEnd = '\r\n') =>
  rows.map((member, index) => lineOf(member, index) + lineEnd).join('');
const dashed = (ssn) => ssn.replace(/(...)(..)/, '$1-$2-');
const payroll = (rows) =>
  table(
    'Emp Name,Soc Sec #,Gross Earnings',
    ...rows.map((m, index) => `"${NAMES[index % 5]}",${dashed(m.ssn)},${dollars(m.wages)}`),
  );

/** Without a payroll nothing proves the CRA contribution, and the user has to remove the # from its line. */
const confirmed = (text) => text.replace(/# (contribution: \d+-\d+ )/, '$1');

async function propose(files, options) {
  const proposal = await proposalOf(files, options);
  return { ...proposal, data: parse(confirmed(proposal.text)) };
}

const LAYOUTS = {
  'the example': [
    (m, i) => m.ssn + nameOf(i, 30) + classOf(m) + zeros(m.contribution, 9) + zeros(m.actualUnits, 5) + m.fullTimeUnits,
    { ssn: '1-9', classification: '40-41', contribution: '42-50', actualUnits: '51-55', fullTimeUnits: '56-60' },
  ],
  'the unit and month first, and wider units': [
    (m, i) =>
      `XYZ1709${m.ssn}${classOf(m, ['011', '042'])}${nameOf(i, 24)}${zeros(m.contribution, 7)}${zeros(m.actualUnits, 6)}0${m.fullTimeUnits}    `,
    { ssn: '8-16', classification: '17-19', contribution: '44-50', actualUnits: '51-56', fullTimeUnits: '57-62' },
  ],
  'nothing but digits': [
    (m) => m.ssn + classOf(m, ['01', '02']) + zeros(m.contribution, 8) + zeros(m.actualUnits, 5) + m.fullTimeUnits,
    { ssn: '1-9', classification: '10-11', contribution: '12-19', actualUnits: '20-24', fullTimeUnits: '25-29' },
  ],
  'the name first, units before money, an overpunch': [
    (m, i) =>
      `${nameOf(i, 20)}${m.ssn}${zeros(m.actualUnits, 5)}${m.fullTimeUnits}${zeros(m.contribution, 8).replace(/.$/, (digit) => '{ABCDEFGHI'[digit])} ${classOf(m, ['T1', 'S2'])}`,
    { ssn: '21-29', actualUnits: '30-34', fullTimeUnits: '35-39', contribution: '40-47', classification: '49-50' },
  ],
  'an employee number, days, and money after spaces': [
    (m, i) =>
      `D${zeros(1000 + i, 6)}${classOf(m, ['1', '2'])}${m.ssn}${nameOf(i, 25)}${i % 3 ? 2200 : 1850}2200${String(m.contribution).padStart(8)} 1709`,
    { classification: 8, ssn: '9-17', actualUnits: '43-46', fullTimeUnits: '47-50', contribution: '51-58' },
  ],
  'dashes, spaces and wages': [
    (m, i) =>
      `${dashed(m.ssn)} ${nameOf(i, 22)} ${classOf(m)} ${zeros(m.wages, 9)}${zeros(m.contribution, 9)} ${zeros(m.actualUnits, 5)} ${m.fullTimeUnits}`,
    {
      ssn: '1-11',
      classification: '36-37',
      wages: '39-47',
      contribution: '48-56',
      actualUnits: '58-62',
      fullTimeUnits: '64-68',
    },
  ],
};

for (const [name, [lineOf, columns]] of Object.entries(LAYOUTS)) {
  t.test(`columns: ${name}`, async (t) => {
    for (const count of [4, 40]) {
      const rows = members(count, count);
      const file = craFile(rows, lineOf);
      t.same((await propose({ 'TXYZ1709.txt': file })).data.cra.columns, columns, `${count} records`);
      const { data, text, said } = await propose({ 'TXYZ1709.txt': file, 'pay.csv': payroll(rows) });
      t.same(data.cra.columns, columns, `${count} records with their payroll`);
      t.notMatch(text + said, /ALDER|BIRCH|JUNE|OWEN|DOGWOOD/i);
      t.notOk(rows.some(({ ssn }) => (text + said).replaceAll('-', '').includes(ssn.slice(0, 6))));
    }
  });
}

const [EXAMPLE, EXAMPLE_COLUMNS] = LAYOUTS['the example'];

t.test('a single record, and a file without line ends', async (t) => {
  t.same((await propose({ 'TXYZ1709.txt': cra() })).data.cra, { columns: EXAMPLE_COLUMNS });
  t.same((await propose({ 'TXYZ1709.txt': craFile(members(9), EXAMPLE, '') })).data.cra, {
    recordLength: 60,
    columns: EXAMPLE_COLUMNS,
  });
});

t.test('the sign of one refund among many records is inside the columns', async (t) => {
  const lineOf = (m, i) =>
    `${m.ssn}${nameOf(i, 20)}${classOf(m)}${zeros(m.contribution, 8)}${i === 299 ? '-' : ' '}1600016000`;
  t.equal((await propose({ 'TXYZ1709.txt': craFile(members(300), lineOf) })).data.cra.columns.contribution, '32-40');
});

t.test('an employer with one classification', async (t) => {
  const rows = members(30).map((member) => ({ ...member, group: 'TEACH' }));
  t.same((await propose({ 'TXYZ1709.txt': craFile(rows, EXAMPLE) })).data.cra.columns, EXAMPLE_COLUMNS);
});

t.test('a new user: init, fill in the groups, convert, check', async (t) => {
  const rows = members(25);
  const here = job(t, {
    'rsa-ess.yaml': undefined,
    'XYZ_1709.dat': craFile(rows, LAYOUTS['the unit and month first, and wider units'][0]),
    'pay.csv': payroll(rows),
  });
  t.match(here.run('init XYZ_1709.dat pay.csv'), { status: 0, stderr: /Wrote rsa-ess.yaml.*Fill in .*011, 042/s });
  const text = here.read('rsa-ess.yaml');
  t.match(text, /# +1234567890123.*\n# +xxx9999999999999/);
  t.match(parse(text), {
    plan: 'TRS',
    groups: { '011': { rate: 7.5 }, '042': { rate: 6 } },
    headers: { ssn: 'Soc Sec #', wages: 'Gross Earnings' },
  });
  t.match(
    here.run('convert XYZ_1709.dat --payroll pay.csv'),
    { status: 1, stderr: /group-unmapped/ },
    'it loads, and invents no group',
  );
  t.match(here.run('init XYZ_1709.dat'), { status: 2, stderr: /never overwrites/ });
  t.equal(here.read('rsa-ess.yaml'), text);
  here.write({ 'rsa-ess.yaml': text.replace('group: ""', 'group: TEACH').replace('group: ""', 'group: AIDE') });
  t.equal(here.run('convert XYZ_1709.dat --payroll pay.csv -o ess.txt').status, 0);
  t.equal(here.run('check ess.txt --strict --report report.json').status, 0);
  t.equal(
    JSON.parse(here.read('report.json')).totals.contribution,
    dollars(rows.reduce((sum, m) => sum + m.contribution, 0)),
  );
});

t.test('a JSON configuration is not hidden by a new YAML one', async (t) => {
  const here = job(t, { 'rsa-ess.yaml': undefined, 'rsa-ess.json': '{}', 'TXYZ1709.txt': cra() });
  t.match(here.run('init TXYZ1709.txt'), { status: 2, stderr: /rsa-ess.json exists/ });
  t.match(here.run('init TXYZ1709.txt -o -'), { status: 0, stdout: /ssn: 1-9/ });
});

t.test('an export gives titles, the schedule and its own codes', async (t) => {
  const pay = table(
    'Anywhere Schools;Payroll register',
    'Employer;Employee;Tax ID;Check Date;Period Start;Period Thru;Earn Code;Hourly Rate;Gross Pay;TRS Withheld;Hrs;Std Hrs;Job Class;Net Pay',
    'TXYZ;June Alder;421550107;9/8/2017;8/20/2017;9/2/2017;REG;25,00;2000,00;150,00;80;80;T;1500,00',
    'TXYZ;June Alder;421550107;9/22/2017;9/3/2017;9/16/2017;OT;25,00;200,00;15,00;8;80;T;150,00',
    'TXYZ;June Alder;421550107;9/22/2017;9/3/2017;9/16/2017;COACH;25,00;200,00;15,00;8;80;T;150,00',
  );
  const { data, text, said } = await propose({ 'pay.csv': pay });
  t.match(data, {
    frequency: 'biweekly',
    schedule: [{ every: '14 days', payDate: '2017-09-08', begin: '2017-08-20' }],
    defaults: { rateType: 'hourly' },
    headers: {
      ssn: 'Tax ID',
      wages: 'Gross Pay',
      contribution: 'TRS Withheld',
      actualUnits: 'Hrs',
      fullTimeUnits: 'Std Hrs',
      rateOfPay: 'Hourly Rate',
    },
    values: { reason: { REG: 'regular', OT: 'overtime' } },
  });
  t.match(said, /what these mean: COACH/);
  t.notMatch(text, /Alder/);
  data.groups.T.group = 'TEACH';
  data.values.reason.COACH = 'lump-sum';
  t.match(await call(convert, { 'pay.csv': pay }, { config: data }), {
    ok: true,
    totals: { batches: 2, wages: '2400.00' },
  });
});

t.test('a roster and JSON Lines', async (t) => {
  const roster = table(
    'Employer,SS No,First,Last,Hire Date,Group,Scheduled Units,FTE Units',
    'TXYZ,421550107,JUNE,ALDER,8/1/2015,TEACH,40,40',
  );
  const { data } = await propose({ 'staff.csv': roster });
  t.ok((await call(enroll, { 'staff.csv': roster }, { config: data })).ok);
  const { headers } = (await propose({ 'pay.jsonl': '{"id":"421550107","gross":"10.00","ret":0.75}\n' })).data;
  t.match(headers, { ssn: 'id', wages: 'gross', contribution: 'ret' });
});

t.test('unusual file names get a pattern', async (t) => {
  t.equal((await propose({ 'CRA_2017-09_TXYZ.txt': cra() })).data.cra.fileName, 'CRA_{yyyy}-{mm}_{employer}.txt');
  t.match((await propose({ 'retirement.txt': cra() })).said, /Pass --employer.*pass --pay-date/s);
});

t.test('a table without titles shows none of its cells', async (t) => {
  const error = await propose({ 'pay.txt': 'June,Alder,421550107,10.00\nOwen,Birch,419320214,12.00\n' }).catch(
    (thrown) => thrown,
  );
  t.match(error, { code: 'RSA_ESS_DATA', message: /no row of titles/ });
  t.notMatch(error.message, /Alder/);
});

t.test('copybooks', async (t) => {
  const here = job(t, {
    'fixed.cpy': COPYBOOK,
    'free.cpy': '05 emp-ssn pic x(9). *> the member\n05 pic x(30).\n05 contrib-sign pic x.\n05 contrib-amt pic 9(7).\n',
    'packed.cpy': '01 R. 05 SSN PIC 9(9) COMP-3.',
    'varying.cpy': '01 R. 05 SSN PIC 9(9). 05 T PIC X OCCURS 1 TO 5 DEPENDING ON N.',
    'stopless.cpy': '01 R.\n 05 SSN PIC 9(9)\n 05 CLASS PIC XX.',
  });
  const fixed = await propose(
    { 'TXYZ1709.txt': `XYZ421550107${'ALDER'.padEnd(20)}10?????+0030000160001600004000000\n` },
    { copybook: here.path('fixed.cpy') },
  );
  t.same(fixed.data.cra.columns, {
    employer: '1-3',
    ssn: '4-12',
    classification: '33-34',
    contribution: '40-47',
    actualUnits: '48-52',
    fullTimeUnits: '53-57',
  });
  t.same(Object.keys(fixed.data.groups), ['10']);
  t.match(fixed.said, /CRA-GROSS does not have two decimals/);
  t.same((await propose({}, { copybook: here.path('free.cpy') })).data.cra.columns, {
    ssn: '1-9',
    contribution: '40-47',
  });
  for (const [name, message] of Object.entries({
    packed: /no record has a text item for the SSN/,
    varying: /length that varies/,
    stopless: /SSN does not end with a period/,
  }))
    await t.rejects(propose({}, { copybook: here.path(`${name}.cpy`) }), { code: 'RSA_ESS_USAGE', message });
});

t.test('a CRA file without units, beside a payroll register', async (t) => {
  const rows = members(30);
  const file = craFile(rows, (m, i) => `201709TXYZ${nameOf(i, 26)}${m.ssn}${classOf(m)}${zeros(m.contribution, 7)}`);
  const register = (classIn) =>
    table(
      'SSN,Chk Dt,Period Beg,Prd End,Gross,Job Class,Days Wkd',
      ...rows.map((m) => `${m.ssn},9/29/17,8/26/17,9/25/17,${dollars(m.wages)},${classIn(m)},21`),
    );
  const { data, text, said } = await propose({ 'TXYZ1709.txt': file, 'pay.csv': register((m) => m.group) });
  t.strictSame(data.cra.columns, { ssn: '37-45', classification: '46-47', contribution: '48-54' }, 'no month as units');
  t.strictSame(Object.keys(data.groups), ['10', '20'], "the register's own classes are left alone");
  t.notOk(data.headers.classification);
  t.strictSame(data.schedule, [{ payDate: '2017-09-29', begin: '2017-08-26', end: '2017-09-25' }]);
  t.equal(data.defaults.unitType, 'days');
  t.notMatch(said, 'actualUnits', 'the register has them');

  const config = parse(
    text.replaceAll('group: ""', 'group: G').replace(/# (fullTimeUnits:) FILL IN # the days.*/, '$1 21'),
  );
  const report = await call(
    convert,
    { 'TXYZ1709.txt': file },
    { config, payroll: { 'pay.csv': register((m) => m.group) } },
  );
  t.match(report, { ok: true, warnings: 0, totals: { details: 30 } }, 'filled in, it converts');

  const alike = await propose({ 'TXYZ1709.txt': file, 'pay.csv': register((m) => classOf(m)) });
  t.equal(alike.data.headers.classification, 'Job Class', "CRA's own codes are read");
});

t.test('a month that only the records give is not taken for units', async (t) => {
  for (const month of ['102017', '201710']) {
    const file = craFile(
      members(30),
      (m, i) => `TXYZ${month}${m.ssn}${nameOf(i, 20)}${classOf(m)}${zeros(m.contribution, 7)}`,
    );
    t.strictSame((await propose({ 'retire.txt': file })).data.cra.columns, {
      ssn: '11-19',
      classification: '40-41',
      contribution: '42-48',
    });
  }
});

t.test('what would stop convert is said beforehand', async (t) => {
  const rows = members(30);
  const file = craFile(rows, LAYOUTS['the example'][0]);
  t.notMatch((await propose({ 'TXYZ1709.txt': file, 'pay.csv': payroll(rows) })).said, /do not fit|several pay dates/);
  const paged = await propose({ 'TXYZ1709.txt': `${file}PAGE 2\r\n${file}` });
  t.match(paged.said, 'do not fit 1 CRA line');

  const checks = rows.flatMap((m) =>
    ['09/08/2017', '09/22/2017'].map((date) => `${m.ssn},${date},${dollars(m.wages / 2)},80`),
  );
  const files = { 'pay.csv': table('SSN,Pay Date,Wages,Hours', ...checks) };
  const { said, text } = await propose({ 'TXYZ1709.txt': file, ...files });
  t.match(said, 'each needs its own fullTimeUnits. The CRA file gives only one figure for the whole month');
  const config = parse(text.replaceAll('group: ""', 'group: G'));
  t.notOk(config.cra.columns.fullTimeUnits);
  config.defaults.fullTimeUnits = 80;
  t.match(
    await call(convert, { 'TXYZ1709.txt': file }, { config, payroll: files }),
    { ok: true, totals: { details: 60 } },
    'and the advice works',
  );
});

t.test('it says what it could not use', async (t) => {
  const rows = members(20);
  const records = craFile(rows, (member) => cra({ ssn: member.ssn }).trim());
  const { said, data } = await propose({
    'TRS XYZ 2017-09.txt': records,
    'letter.txt': 'Dear payroll office\nhere are the files\n',
    'pay.csv': table('SSN,Wages,Pay Frequency', `${rows[0].ssn},1,monthly`, `${rows[1].ssn},1,weekly`),
  });
  t.equal(data.cra.fileName, '{plan} {unit} {yyyy}-{mm}.txt');
  t.match(said, /letter.txt is left out: its lines hold no SSNs/);
  t.match(said, /several frequencies/);
  t.equal(data.schedule, undefined);
  const { path } = job(t, { 'short.cpy': '01 REC.\n 05 SSN PIC 9(9).\n 05 RATIO COMP-2.\n' });
  const { notes } = await initConfig(named('TXYZ1709.txt', records), { copybook: path('short.cpy') });
  t.match(notes.join('\n'), /record has 17 columns, but most of the CRA records have 60/);
});
