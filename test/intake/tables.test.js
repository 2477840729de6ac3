const t = require('tap');
const { convert } = require('rsa-ess');
const { csv, fullRow } = require('../support/cases.js');
const { ANN, BOB, CAL, CONFIG, batch, cra, detail, enrolled, enrollmentFile, table } = require('../support/ess.js');
const { call, job } = require('../support/run.js');
const { BOTH, PAY, casesOf } = require('./support.js');

const NAMED = 'Name,SSN,Wages,Rate of Pay';
const [A, B] = [`Alder,${ANN},4000,4000`, `Birch,${BOB},4000,4000`];

t.test('delimiters and quotes', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  for (const delimiter of '\t;|') reads(JSON.stringify(delimiter), PAY.replaceAll(',', delimiter));
  reads('a sep= line', `sep=;\n${PAY.replaceAll(',', ';')}`);
  reads('every cell quoted', PAY.replace(/[^,\n]+/g, '"$&"'));
  reads('spaces around cells', PAY.replaceAll(',', ' , '));
  reads('a delimiter after every row', table(NAMED, `${A},`, `${B},`));
  reads('delimiters after one row', table(NAMED, A, `${B},,`));
  reads(
    'line breaks and quotes in cells',
    table(NAMED, A.replace('Alder', '"Alder,\r\n""June""\n"'), B.replace('Birch', '"Pat" Birch')),
  );
  reads('a line break in a title', PAY.replace('Rate of Pay', '"Rate\nof Pay"'));
  reads(
    'a stray quote in a title and in a row',
    table('SSN,Wages,Rate of Pay,Height"', `${ANN},4000,4000,5"`, `${BOB},4000,4000,`),
  );
  refuses('a quote that is never closed', table(NAMED, `"${A}`, B), 'field-invalid@2', /never closed/);
  refuses(
    'a quote that runs on into the next row',
    table(`${NAMED},Note`, `${A},"a`, `${B},b"`),
    'record-length@2',
    /part of its cell/,
  );
  refuses('thousands without quotes', PAY.replace('4000', '4,000.00'), 'record-length@2', /Put quotes/);
  for (const wages of ['4,250.00', '4,250'])
    refuses(
      `${wages} without quotes, before an empty cell`,
      table(`${NAMED},RSA-1`, `${A.replace('4000', wages)},`, `${B},`),
      'record-length@2',
      /Put quotes/,
    );
  refuses(
    'a name without quotes, before an empty cell',
    table('SSN,Name,Dept,Wages,Rate of Pay,RSA-1', `${ANN},Alder, June,12,4000,4000,`, `${BOB},Birch,12,4000,4000,`),
    'record-length@2',
    /Put quotes/,
  );
  refuses('a file cut off in its last row', table(NAMED, A) + B.slice(0, -7), 'record-length@3', /cut off/);
});

t.test('titles', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  const heading = ['Oak County Schools,,,', 'District no.,123456789', 'Sorted by,SSN', ',,,'];
  reads('headings above them', table(...heading, NAMED, A, ',,,', '---,---', B));
  reads(
    'headings and titles on every page',
    table(...heading, NAMED, A, `\f${heading[0]}`, ...heading.slice(2), NAMED, B),
  );
  reads('a heading that starts with a date', `2017-09-29,Payroll register,Page 1\n${PAY}`);
  refuses(
    'a mistyped SSN above them',
    table(A.replace(ANN, `${ANN}x`), NAMED, B),
    'format-unknown@1',
    /above the titles/,
  );
  reads(
    'a damaged member above them',
    `${CAL},"Cedar, Ruth,"$4,250.50","$318.79"\n${table(NAMED.replace('Name,SSN', 'SSN,Name'), `${ANN},Alder,4000,4000`, `${BOB},Birch,4000,4000`)}`,
    { warnings: ['row-ignored@1'] },
  );
  reads('a garbled SSN above them', table('Cedar,0237+80321,4000,4000', NAMED, A, B), { warnings: ['row-ignored@1'] });
  reads('a page footer', table(NAMED, A, 'Page 1 of 2,,Printed 9/29/2017', B), { warnings: ['row-ignored@3'] });
  reads('any case or spacing', PAY.replace(/.*/, ' social_security_number ,WAGES,rateOfPay'));
  reads("the user's own", PAY.replace('Wages', 'Gross $'), { config: { ...CONFIG, headers: { wages: 'gross' } } });
  refuses('sorted in among the people', table(A, NAMED, B), 'format-unknown@1', /above the titles/);
  refuses(
    'a second table in another order',
    table(NAMED, A, 'Name,SSN,Rate of Pay,Wages', B),
    'record-length@3',
    /second table/,
  );
  refuses('none', table(A, B), 'format-unknown', /no row of titles/);
  refuses('repeated', table('SSN,Wages,wages', `${ANN},1,2`), 'column-repeated@1', /Columns 2 .* and 3/);
  refuses('an unknown SSN column', PAY.replace('SSN', 'Emp SSN'), 'field-required@1', /headers: \{ ssn: "Emp SSN" \}/);
  for (const title of ['Gross Pay', 'Total Earnings', 'Amount'])
    refuses(`${title} for wages`, PAY.replace('Wages', title), 'wages-missing@1', `headers: { wages: "${title}" }`);
  refuses(
    'Hourly Rate for the rate of pay',
    PAY.replace('Rate of Pay', 'Hourly Rate'),
    'field-required@1',
    'headers: { rateOfPay: "Hourly Rate" }',
  );
  reads('money that would take a default', PAY.replace('Pay', 'Pay,457 Deferral').replace(/0\n/, '0,50\n'), {
    warnings: ['column-ignored@1'],
  });
  reads('wages that would be estimated', PAY.replace('Wages', 'Gross'), {
    deriveWages: true,
    warnings: ['wages-derived@2', 'column-ignored@1'],
  });
});

t.test('totals', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  for (const label of [
    'Total,',
    ',TOTALS:',
    'Grand Total,2',
    '*** Report total ***,',
    'Sum,',
    'Oak Hill Middle School Total,',
    'Total,2 employees',
  ]) {
    reads(label, table(NAMED, A, B, `${label},"$8,000.00",`));
    refuses(
      `${label} that is wrong`,
      table(NAMED, A, B, `${label},8000.01,`),
      'totals-mismatch@4',
      /8,000.01 .* 8,000.00/,
    );
  }
  reads('above the rows', table(NAMED, 'Total,,8000,', A, B));
  refuses('above the rows, and wrong', table(NAMED, 'Total,,9000,', A, B), 'totals-mismatch@2', /9,000.00/);
  reads('subtotals', table(NAMED, A, `,${ANN} Total,4000,`, B, 'Sub-total,,4000,', 'Total,,8000,'));
  refuses(
    'a wrong subtotal',
    table(NAMED, A, 'Subtotal,,4000,', B, 'Subtotal,,4100,'),
    'totals-mismatch@5',
    /4,000.00, and all so far to 8,000.00/,
  );
  reads('without a label', table(NAMED, A, B, ',,8000,'), { warnings: ['row-ignored@4'] });
  refuses('without a label, and wrong', table(NAMED, A, B, ',,8100,'), 'identity-missing@4', /SSN/);
  refuses(
    'a row without an SSN that equals the one before',
    table(NAMED, A, ',,4000,4000', B),
    'identity-missing@3',
    /SSN/,
  );
  reads('in the wrong column', table(NAMED, A, B, 'Total,8000'), { warnings: ['row-ignored@4'] });
  refuses('that cannot be read', table(NAMED, A, B, 'Total,,8000.005,'), 'field-invalid@4', /two decimals/);
  const half = (name) => `${name},${BOB},2000,4000`;
  reads('a member named Total', table(NAMED, A, half('Total'), half('Total')));
  reads(
    "a total with its member's SSN",
    table(NAMED, A, half('Birch'), half('Birch'), B.replace('Birch', 'Birch Total')),
  );
  refuses(
    "a total before its member's rows",
    table(NAMED, A, B.replace('Birch', 'Total'), half('Birch'), half('Birch')),
    'record-length@4',
    /twice/,
  );
});

t.test('values', async (t) => {
  const { reads, refuses } = casesOf(t, 'table', batch());
  const one = (changes) => csv(fullRow(changes));
  for (const wages of ['"$4,000.00"', '4000.0000', '"4.000,00"', '"4 000,00"', '4.0E+03', '+4000', '"=""4000"""'])
    reads(wages, one({ wages }));
  for (const wages of ['($400.00)', '400.00-', '-$400', '\u2212400'])
    reads(wages, one({ wages, contribution: '(30)' }), { gives: batch([detail({ wages: -400, contribution: -30 })]) });
  refuses('a fraction of a cent', one({ wages: '4000.005' }), 'field-invalid@2', /more than two decimals/);
  refuses(
    'float noise in text',
    one({ contribution: '300.00000000000006' }),
    'field-invalid@2',
    /more than two decimals/,
  );
  refuses(
    '4.000 among semicolons',
    one({ wages: '4.000' }).replaceAll(',', ';'),
    'field-invalid@2',
    /thousands or decimals/,
  );
  refuses(
    '4.000 among decimal commas',
    one({ wages: '4.000', contribution: '"300,00"' }),
    'field-invalid',
    /thousands or decimals/,
  );
  for (const payDate of [
    '9/29/2017',
    '9/29/17',
    '9292017',
    '20170929',
    '29-Sep-17',
    '43007',
    '2017-09-29T23:30:00-05:00',
  ])
    reads(payDate, one({ payDate }));
  refuses('the day first', one({ payDate: '29/09/2017' }), 'field-invalid@2', /month before the day/);
  for (const ssn of ['421-55-0107', '421 55 0107', `'${ANN}`, `${ANN}.0`]) reads(ssn, one({ ssn }));
  refuses('an SSN rounded by a spreadsheet', one({ ssn: '4.2155E+08' }), 'ssn-invalid@2', /nine digits/);
  reads('codes without their zeros', one({ positionStatus: 1, reason: 0, unitType: 2 }));
  reads('a classification without its zero', one({ classification: 7 }), {
    config: { ...CONFIG, groups: { '07': 'TEACH' } },
  });
  const short = { ssn: CAL.slice(1) };
  const gives = batch([detail({ ssn: CAL })]);
  refuses('a short SSN', one(short), 'ssn-invalid@2', /leading zero/);
  reads('a short SSN under padSsn', one(short), { padSsn: true, gives });
  casesOf(t, 'payroll', gives).reads(
    'a short SSN that CRA vouches for',
    table('SSN,Wages,Rate of Pay', `${short.ssn},4000,4000`),
    { records: cra({ ssn: CAL }) },
  );
  t.test('a short SSN that an enrollment vouches for', async (t) => {
    const { path } = job(t, { 'e.txt': enrollmentFile([enrolled({ ssn: CAL })]) });
    casesOf(t, 'table', gives).reads('is restored', one(short), { enrollment: path('e.txt') });
  });
});

t.test('rosters', async (t) => {
  const { reads, refuses } = casesOf(t, 'roster', enrollmentFile([enrolled({ last: 'TOTAL' })]));
  const titles = 'Last Name,First Name,SSN,Employer,Group,Enrollment Begin Date,Scheduled Units,FTE Units';
  const person = `TOTAL,JUNE,${ANN},TXYZ,TEACH,8/1/2015,40,40`;
  reads('a person named Total', table('Staff list', titles, person));
  reads('a count', table(titles, person, 'Total staff:,1'), { warnings: ['row-ignored@3'] });
  refuses(
    'a person named Total without an SSN',
    table(titles, person, person.replace(ANN, '')),
    'identity-missing@3',
    /SSN/,
  );
  refuses('a name and nothing else', table(titles, person, 'BIRCH,OWEN'), 'identity-missing@3', /SSN/);
  refuses(
    'a failed lookup for a name',
    table(titles, person.replace('JUNE', '#N/A')),
    'field-invalid@2',
    /spreadsheet error/,
  );
});

t.test('JSON Lines', async (t) => {
  const { reads, refuses } = casesOf(t, 'table', BOTH);
  const [first, second] = [fullRow(), fullRow({ ssn: BOB })].map((row) => JSON.stringify(row));
  const changed = (from, to) => table(first, second.replace(from, to));
  reads('spaces between tokens', table(first.replaceAll('":', '" : '), second));
  reads(
    'other titles, a null and a nested value',
    changed('"wages":4000', '"WAGES":"$4,000.00","rsa1":null,"more":{"a":[1,{"b":2}]}'),
  );
  reads('an employer on some lines only', changed('"employer":"TXYZ",', ''), { employer: 'TXYZ' });
  refuses('a line cut off', table(first, second.slice(0, -5)), 'field-invalid@2', /not valid JSON/);
  refuses('a comment', table('// export', first), 'field-invalid@1', /not valid JSON/);
  refuses('a key twice', changed('{', '{"more":{},"wages":1,'), 'field-invalid@2', /same key twice/);
  refuses('a list for an amount', changed('4000', '[4000]'), 'field-invalid@2', /single value/);
  refuses('a fraction of a cent', changed('4000', '4000.001'), 'field-invalid@2', /two decimals/);
  refuses('an array', `[${first},\n${second}]`, 'format-unknown', /not JSON Lines/);
  refuses('an indented object', JSON.stringify(fullRow(), undefined, 2), 'format-unknown', /not JSON Lines/);
});

t.test('tables with the same fields each get the advice for their own titles', async (t) => {
  const titled = (title, ssn) =>
    csv(fullRow({ ssn, wages: undefined }))
      .replace('\n', `,${title}\n`)
      .replace(/\n$/, ',4000\n');
  const files = {
    'a.csv': titled('Gross Pay', ANN),
    'b.csv': titled('Total Earnings', BOB),
    'c.csv': titled('Note', CAL),
  };
  for (const jobs of [1, 2]) {
    const { findings } = await call(convert, files, { jobs });
    const advice = findings
      .filter(({ rule }) => rule === 'wages-missing')
      .map(({ file, fix }) => [file, /headers: \{ wages: "(.*)" \}/.exec(fix)?.[1]]);
    t.same(advice.sort(), [
      ['a.csv', 'Gross Pay'],
      ['b.csv', 'Total Earnings'],
      ['c.csv', undefined],
    ]);
  }
});
