const t = require('tap');
const { convert } = require('rsa-ess');
const { BOTH, PAY } = require('../intake/support.js');
const { ANN, BOB, CONFIG, cra, table } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');

const LAYOUT = {
  recordType: { columns: '1-1', header: 'H', detail: 'D', trailer: 'T' },
  trailer: { count: '2-7', contribution: '8-18' },
  columns: {
    ssn: '2-10',
    classification: '41-42',
    contribution: '43-51',
    actualUnits: '52-56',
    fullTimeUnits: '57-61',
  },
};
const HEADER = 'HXYZ1709 CITY OF PINE HOLLOW\r\n';
const [OF_ANN, OF_BOB] = [`D${cra()}`, `D${cra({ ssn: BOB })}`];
const trailer = (count, cents) => `T${String(count).padStart(6, '0')}${String(cents).padStart(11, '0')}\r\n`;
const WHOLE = HEADER + OF_ANN + OF_BOB + trailer(2, 60000);
const WANTED = { text: BOTH, errors: 0, warnings: 0 };

const run = (text, layout = {}, options = {}) =>
  call(
    convert,
    { 'TXYZ1709.txt': text },
    { config: { ...CONFIG, cra: { ...LAYOUT, ...layout } }, payroll: { 'pay.csv': PAY }, ...options },
  );

t.test('only details are members', async (t) => {
  t.has(await run(WHOLE), WANTED);
  t.has(await run(`${WHOLE}\r\n\x1a`), WANTED);
  t.has(await run(HEADER + OF_ANN + trailer(1, 30000) + HEADER + OF_BOB + trailer(1, 30000)), WANTED, 'in two parts');
  t.has(await run(WHOLE.replace(/(.*)\r\n/g, (_, record) => record.padEnd(61))), WANTED, 'without line ends');
  t.has(await run(HEADER + OF_ANN + OF_BOB, { trailer: null }), WANTED, 'without control totals, no trailer is needed');
  t.has(
    await run(WHOLE.replace('T000002', 'T000004'), { trailer: { recordCount: '2-7' } }),
    WANTED,
    'a count of all records',
  );
  const unmarked = { recordType: { columns: '1-1', header: 'H', trailer: 'T' }, columns: CONFIG.cra.columns };
  t.has(await run(WHOLE.replaceAll('\nD', '\n'), unmarked), WANTED, 'details without a type');
});

t.test('a wrong count, a wrong sum or no trailer is an error, and nothing is written', async (t) => {
  const cases = [
    [
      WHOLE.replace('T000002', 'T000003'),
      { line: 4, columns: '2-7', message: /3 for the number of details, but the file has 2/ },
    ],
    [WHOLE.replace('60000\r', '60001\r'), { line: 4, message: /600.01 for the contribution, but the file has 600.00/ }],
    [WHOLE.replace('T000002', 'T      '), { line: 4, message: /not a number/ }],
    [HEADER + OF_ANN + OF_BOB, { line: 3, message: /without a trailer/ }],
    [HEADER + OF_ANN + trailer(1, 30000) + OF_BOB, { line: 4, message: /without a trailer/ }],
  ];
  for (const [text, finding] of cases)
    t.match(await run(text, {}, { keepGoing: true }), {
      errors: 1,
      written: false,
      findings: [{ rule: 'totals-mismatch', ...finding }],
    });
});

t.test('other faults get one finding each', async (t) => {
  t.match((await run(WHOLE.replace('\nD', '\nX'))).findings, [
    { line: 2, message: /no known record type in column 1/ },
  ]);
  t.same(places(await run(WHOLE.replace('000030000', '0000x0000'))), ['field-invalid@2']);
  const joined = HEADER + OF_ANN + trailer(1, 30000) + HEADER.replace('1709', '1710') + OF_BOB + trailer(1, 30000);
  t.same(places(await run(joined)), ['row-ignored@4'], "another month's header");
});

t.test('the rejects get a header, and a trailer that is as right as the original', async (t) => {
  const pay = table(
    'SSN,Wages,Rate of Pay,Pay Frequency,Pay Date',
    `${ANN},4000,4000,monthly,2017-09-29`,
    `${BOB},x,4000,biweekly,2017-09-22`,
  );
  const rejectsOf = async (text) => {
    const { path, read } = job(t, { 'TXYZ1709.txt': text, 'pay.csv': pay });
    await convert(path('TXYZ1709.txt'), {
      config: { ...CONFIG, cra: LAYOUT },
      payroll: path('pay.csv'),
      keepGoing: true,
      rejects: path('rejects/'),
    });
    return read('rejects/TXYZ1709.txt');
  };
  t.equal(await rejectsOf(WHOLE), HEADER + OF_BOB + trailer(1, 30000));
  const short = WHOLE.replace('T000002', 'T000003');
  t.equal(await rejectsOf(short), short);
});

t.test("the rejects' trailer reads each amount as its detail does", async (t) => {
  const pay = table('SSN,Wages,Rate of Pay', `${ANN},x,4000`);
  const refund = `T000001-${'30000'.padStart(10, '0')}\r\n`;
  const signed = {
    'a sign in the first digit': [`D${cra({ contribution: '}00030000' })}`, { overpunch: { contribution: 'first' } }],
    'a sign in a column of its own': [
      OF_ANN.replace('\r', '-\r'),
      { columns: { ...LAYOUT.columns, contributionSign: '62-62' } },
    ],
  };
  for (const [name, [record, layout]] of Object.entries(signed)) {
    const text = HEADER + record + refund;
    const { path, read } = job(t, { 'TXYZ1709.txt': text, 'pay.csv': pay });
    const config = { ...CONFIG, cra: { ...LAYOUT, ...layout } };
    await convert(path('TXYZ1709.txt'), { config, payroll: path('pay.csv'), rejects: path('rejects/') });
    t.equal(read('rejects/TXYZ1709.txt'), text, name);
  }
});

t.test('mistakes in the keys', async (t) => {
  await t.rejects(run(WHOLE, { recordType: null }), /cra.trailer needs cra.recordType/);
  await t.rejects(run(WHOLE, { trailer: { wages: '2-7' } }), /must be one of count, recordCount, contribution/);
  await t.rejects(run(WHOLE, { recordType: { ...LAYOUT.recordType, header: 'D' } }), /detail is the same as header/);
  await t.rejects(run(WHOLE, { recordType: { ...LAYOUT.recordType, header: 'HDR' } }), /wider than columns 1/);
});
