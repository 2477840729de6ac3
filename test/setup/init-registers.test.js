// init on registers: what the data proves is in force, and what it does not is left to fill in.
const t = require('tap');
const { cra, table } = require('../support/ess.js');
const { dollars, members, proposalOf } = require('./support.js');

const PEOPLE = members(24).map(({ ssn, wages }, index) => {
  const [overtime, car] = [index % 3 === 0 ? 12_345 + index * 1001 : 0, index % 5 === 0 ? 5000 : 0];
  const rate = [0.075, 0.06, 0.085, 0.07][index % 4];
  return {
    index,
    ssn,
    regular: wages,
    overtime,
    car,
    gross: wages + overtime + car,
    withheld: Math.round((wages + overtime) * rate),
  };
});

/** `columns` gives each title's cell for a person. */
const register = (columns, people = PEOPLE) =>
  table(
    Object.keys(columns).join(),
    ...people.map((person) =>
      Object.values(columns)
        .map((cellOf) => cellOf(person))
        .join(),
    ),
  );
const amount =
  (name, factor = 1) =>
  (person) =>
    dollars(Math.round(person[name] * factor));
const WHO = { SSN: ({ ssn }) => ssn, 'Check Date': () => '9/29/2017' };
const PAY = {
  'Reg Pay': amount('regular'),
  'OT Pay': amount('overtime'),
  Car: amount('car'),
  'Gross Pay': amount('gross'),
};

t.test('no look-alike is taken for the real thing', async (t) => {
  const { data, said } = await proposalOf({
    'reg.csv': register({
      ...WHO,
      'Annual Salary': amount('regular', 12),
      'Monthly Rate': amount('regular'),
      'Sick Hours': ({ index }) => 8 * index,
      'Hours Worked': () => 160,
      'Term Reason': ({ index }) => (index === 3 ? 'Retired' : ''),
      ...PAY,
      'YTD Gross': amount('gross'),
      'Soc Sec': amount('gross', 0.062),
      'ER Ret': amount('gross', 0.1),
      'Ret YTD': amount('withheld'),
      'EE Ret': amount('withheld'),
      'RSA-1 YTD': ({ index }) => 450 * (index % 2),
      'RSA-1 Current': ({ index }) => 50 * (index % 2),
      'Valic 457': ({ index }) => 20 * (index % 2),
      Tier: ({ index }) => 1 + (index % 2),
      FLC: ({ index }) => 'NNYY'[index % 4],
    }),
  });
  t.strictSame(data.headers, {
    payDate: 'Check Date',
    rateOfPay: 'Monthly Rate',
    grossPay: 'Gross Pay',
    contribution: 'EE Ret',
    rsa1: 'RSA-1 Current',
    actualUnits: 'Hours Worked',
    classification: ['Tier', 'FLC'],
  });
  t.strictSame(data.earnings, {
    regular: { wages: 'Reg Pay' },
    overtime: { wages: 'OT Pay' },
    'non-pensionable': { wages: 'Car' },
  });
  t.strictSame(data.groups['2/Y'], { group: '', rate: 7, tier: 2 });
  t.match(said, /A trial conversion.* gives 24 members.* with no finding/);
});

t.test('the wages are the column on which the contribution is a published rate', async (t) => {
  const plain = PEOPLE.filter(({ overtime, car }) => overtime + car === 0);
  const columns = {
    ...WHO,
    'Annual Salary': amount('regular', 12),
    'Taxable Wages': amount('regular', 0.9),
    'Gross Pay': amount('gross'),
  };
  t.has(
    (await proposalOf({ 'reg.csv': register({ ...columns, Retirement: amount('withheld') }, plain) })).data.headers,
    {
      wages: 'Gross Pay',
    },
  );
  const records = plain
    .map(({ ssn, withheld }) => cra({ ssn, contribution: String(withheld).padStart(9, '0') }))
    .join('');
  t.has(
    (await proposalOf({ 'reg.csv': register(columns, plain), 'TXYZ1709.txt': records })).data.headers,
    { wages: 'Gross Pay' },
    "or CRA's",
  );

  const { data, text, said } = await proposalOf({
    'reg.csv': register({ ...columns, Retirement: amount('gross', 0.031) }, plain),
  });
  t.strictSame(
    data.headers,
    { payDate: 'Check Date', rateOfPay: 'Annual Salary' },
    'without a proof, no money is in force',
  );
  t.match(
    text,
    /# wages: Gross Pay # FILL IN.*# contribution: Retirement # FILL IN|# contribution: Retirement # FILL IN.*# wages: Gross Pay # FILL IN/s,
  );
  t.match(said, /Nothing proves what these columns are/);
});

t.test('a gross pay is not the wages while it holds overtime', async (t) => {
  const people = PEOPLE.filter(({ car }) => car === 0);
  const { data, text } = await proposalOf({
    'reg.csv': register(
      { ...WHO, Gross: amount('gross'), Overtime: amount('overtime'), Ret: amount('withheld') },
      people,
    ),
  });
  t.notOk(data.headers.wages);
  t.match(text, /# wages: Gross # FILL IN: .*report Overtime as regular pay/);
});

t.test('pay of an unknown kind is left open, and one wrong row spoils no proof', async (t) => {
  const { 'OT Pay': overtime, ...others } = PAY;
  const gross = (person) => dollars(person.gross + (person.index === 7 ? 100 : 0));
  const { data, text, said } = await proposalOf({
    'reg.csv': register({
      ...WHO,
      ...others,
      'Gross Pay': gross,
      E7: overtime,
      Ret: amount('withheld', -1),
      'AL WH': amount('gross', -0.04),
    }),
  });
  t.strictSame(Object.keys(data.earnings), ['regular', 'non-pensionable']);
  t.equal(data.deductionSign, 'negative');
  t.match(text, /# regular: \{ wages: E7 \} # FILL IN/);
  t.match(said, /The trial has gross-mismatch/);
});

t.test('a row for each pay code', async (t) => {
  const codes = {
    100: ['Regular', 'regular'],
    200: ['Overtime', 'overtime'],
    610: ['Car', 'car'],
    7000: ['Retirement', 'withheld'],
  };
  const rows = PEOPLE.flatMap((person) => [
    ...Object.entries(codes).flatMap(([code, [words, name]]) =>
      person[name] ? `${person.ssn},9/29/2017,${code},${words},${dollars(person[name])}` : [],
    ),
    `${person.ssn},9/29/2017,1000,Social Security,${dollars(person.gross * 0.062)}`,
    `${person.ssn},9/29/2017,7500,RSA-1,25.00`,
  ]);
  const { data, said } = await proposalOf({ 'reg.csv': table('SSN,Check Date,Code,Description,Amount', ...rows) });
  t.has(data.headers, { reason: 'Code', wages: 'Amount' });
  t.strictSame(data.values.reason, {
    100: 'regular',
    200: 'overtime',
    7000: 'contribution',
    7500: 'rsa1',
    1000: 'skip',
  });
  t.match(said, /what these mean: 610/);
});

t.test('voids are left out only if nothing takes them back', async (t) => {
  const [first] = PEOPLE;
  const reversed = Object.fromEntries(
    Object.entries(first).map(([name, value]) => [name, typeof value === 'number' ? -value : value]),
  );
  const skipRowsWith = async (...more) => {
    const columns = { ...WHO, ...PAY, Ret: amount('withheld'), Status: ({ isVoid }) => (isVoid ? 'Void' : 'Paid') };
    return (await proposalOf({ 'reg.csv': register(columns, [...PEOPLE, ...more]) })).data.skipRows;
  };
  t.strictSame(await skipRowsWith({ ...first, isVoid: true }), { Status: ['Void'] });
  t.equal(await skipRowsWith({ ...reversed, isVoid: true }), undefined);
});

t.test('a staff list is linked by the numbers that it shares with the register', async (t) => {
  const { data, said } = await proposalOf({
    'reg.csv': register({
      'Batch No': () => 7,
      'File Nbr': ({ index }) => `00${index + 100}`,
      'Check Date': WHO['Check Date'],
      ...PAY,
      Ret: amount('withheld'),
    }),
    'staff.csv': register({
      'Person ID': ({ index }) => index + 100,
      SSN: WHO.SSN,
      'Annual Salary': amount('regular', 12),
      'Hire Date': () => '1/2/2010',
    }),
  });
  t.has(data, {
    staff: 'staff.csv',
    headers: { employeeId: ['File Nbr', 'Person ID'], rateOfPay: 'Annual Salary' },
    defaults: { rateType: 'yearly' },
  });
  t.match(said, /gives 24 members.* with no finding/);
});

t.test("a CRA file's header and trailer", async (t) => {
  const records = PEOPLE.map(({ ssn, withheld, index }) =>
    cra({
      ssn,
      classification: `${1 + (index % 2)}0`,
      contribution: String(withheld).padStart(9, '0'),
      units: `1${6 + (index % 3)}000`,
    }),
  );
  const sum = PEOPLE.reduce((total, { withheld }) => total + withheld, 0);
  const craOf = async (text) => (await proposalOf({ 'TXYZ1709.txt': text })).data.cra;
  t.has(
    await craOf(
      `01XYZ\r\n${records.map((record) => `02${record}`).join('')}99${String(sum).padStart(12, '0')}00026\r\n`,
    ),
    {
      recordType: { columns: '1-2', header: '01', detail: '02', trailer: '99' },
      trailer: { contribution: '3-14', recordCount: '15-19' },
      columns: { ssn: '3-11', actualUnits: '53-57', fullTimeUnits: '58-62' },
    },
  );
  const unmarked = await craOf(`HDR XYZ\r\n${records.join('')}TRL 00099 ${sum + 1}\r\n`);
  t.strictSame(unmarked.recordType, { columns: '1-1', header: 'H', trailer: 'T' });
  t.equal(unmarked.trailer, undefined, 'totals that do not agree prove nothing');
  t.equal((await craOf(cra({ ssn: '023780321' }) + records.join(''))).recordType, undefined, 'a member is no header');
});

t.test("the payroll proves a CRA file's contribution, and its month is not taken for units", async (t) => {
  const recordOf = ({ ssn, withheld, index }) =>
    `${ssn}${'ALDER, JUNE'.padEnd(20)}${1 + (index % 2)}0${String(withheld).padStart(8, '0')}`;
  const pay = register({ ...WHO, ...PAY });
  const { data } = await proposalOf({
    'retire.txt': PEOPLE.map((person) => `${recordOf(person)}0917\r\n`).join(''),
    'reg.csv': pay,
  });
  t.strictSame(data.cra.columns, { ssn: '1-9', classification: '30-31', contribution: '32-39' });

  const alone = await proposalOf({ 'TXYZ1709.txt': cra() });
  t.notOk(alone.data.cra.columns.contribution);
  t.match(
    alone.text,
    '# contribution: 42-50 # FILL IN: nothing proves these columns, so check them; the first records have 300.00',
  );
});

t.test('a dash for zero, and a tax column with a usual title of the SSN', async (t) => {
  const dashed = (name) => (person) => (person[name] ? dollars(person[name]) : '-');
  const columns = {
    ...WHO,
    ...PAY,
    'OT Pay': dashed('overtime'),
    'Social Security': amount('gross', 0.062),
    Ret: amount('withheld'),
  };
  const { data, said } = await proposalOf({ 'reg.csv': register(columns) });
  t.has(data, { headers: { ssn: 'SSN' }, earnings: { overtime: { wages: 'OT Pay' } }, values: { wages: { '-': 0 } } });
  t.match(said, /with no finding/);
});

t.test('the description of a pay code is no classification, and V may mark a void', async (t) => {
  const rowsOf = ({ ssn, regular, index }, status) => [
    `${ssn},9/29/2017,${index}${status},${status},REG,Regular,160,,${dollars(regular)}`,
    `${ssn},9/29/2017,${index}${status},${status},OT,Overtime,,2,100.00`,
    `${ssn},9/29/2017,${index}${status},${status},T1,Retirement Tier 1,,,${dollars((regular + 10_000) * 0.075)}`,
  ];
  const rows = [...rowsOf(PEOPLE[0], 'V'), ...PEOPLE.flatMap((person) => rowsOf(person, 'R'))];
  const { data } = await proposalOf({
    'reg.csv': table('SSN,Chk Date,Chk Nbr,Chk Sts,Code,Description,Reg Hrs,OT Hrs,Amount', ...rows),
  });
  t.notOk(data.headers.classification);
  t.has(data, { skipRows: { 'Chk Sts': ['V'] }, headers: { actualUnits: ['Reg Hrs', 'OT Hrs'] } });
});

const STAFF = register({ SSN: WHO.SSN, 'Annual Salary': amount('regular', 12), 'Hire Date': () => '1/2/2010' });
const PAID = register({ ...WHO, ...PAY, Ret: amount('withheld') });

t.test('a staff list whose path cannot be written is left to fill in', async (t) => {
  for (const name of ['staff_202510031.csv', 'stdin']) {
    const { data, text, said } = await proposalOf({ 'reg.csv': PAID, [name]: STAFF });
    t.equal(data.staff, undefined, name);
    t.match(text, /^# staff: PATH # FILL IN/m);
    t.match(said, /Fill in the path of your staff list.*gives 24 members/s);
  }
});

t.test('tables beyond the twentieth are left out with a note', async (t) => {
  const files = PEOPLE.slice(0, 21).map((person) => [`${person.index}.csv`, register({ ...WHO, ...PAY }, [person])]);
  const { notes } = await proposalOf(Object.fromEntries(files));
  t.strictSame(
    notes.filter((note) => note.includes('is left out')),
    ['20.csv is left out: init reads only the first 20 tables.'],
  );
});

t.test("the trial's placeholders fit the user's spec", async (t) => {
  const rate = ({ index }) => (index % 2 ? '20.00' : '52000.00');
  const files = { 'reg.csv': register({ ...WHO, ...PAY, Ret: amount('withheld'), 'Pay Rate': rate }) };
  for (const spec of [
    { codes: { rateType: { 'per-period': null } } },
    { contribution: { detail: { group: { width: 3 } } } },
  ])
    t.match((await proposalOf(files, { spec })).said, /gives 24 members.* with no finding/, JSON.stringify(spec));
});
