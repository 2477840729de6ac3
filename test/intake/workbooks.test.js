const t = require('tap');
const { ANN, BOB, CAL, TITLES, batch, detail } = require('../support/ess.js');
const { job } = require('../support/run.js');
const { BOTH, CRA, READERS, casesOf, workbook, workbookParts, zip } = require('./support.js');

const SHEET = 'xl/worksheets/sheet1.xml';
const PAY = [
  ['SSN', 'Wages', 'Rate of Pay'],
  [Number(ANN), 4000, 4000],
  [BOB, 4000, 4000],
];
const styled = (value, s = 1) => ({ s, xml: `<v>${value}</v>` });

t.test('cells', async (t) => {
  const { reads, refuses } = casesOf(t, 'table', batch());
  const one = ({ date = '2017-09-29', ssn = ANN, wages = 4000, more = null }, options) =>
    workbook(
      {
        Pay: [
          [...TITLES.split(','), 'RSA-1'],
          ['TXYZ', date, ssn, 10, wages, 4000, 300, 160, 160, more],
        ],
      },
      options,
    );
  reads('a built-in date format', one({ date: styled(43007.75) }, { formats: [14] }));
  reads('a date format of its own', one({ date: styled(43007) }, { formats: ['[$-409]d\\-mmm\\-yy;@'] }));
  reads('dates from 1904', one({ date: styled(41545) }, { formats: [14], properties: 'date1904="1"' }));
  reads('an ISO date cell', one({ date: { t: 'd', xml: '<v>2017-09-29T00:00:00</v>' } }));
  reads(
    'a money format with letters',
    one({ wages: styled(4000) }, { formats: ['#,##0.00 &quot;USD&quot;;[Red]0.00 USD'] }),
  );
  reads('an SSN whose format shows its zero', one({ ssn: styled(Number(CAL)) }, { formats: ['000\\-00\\-0000'] }), {
    gives: batch([detail({ ssn: CAL })]),
  });
  refuses('an SSN that has lost its zero', one({ ssn: Number(CAL) }), 'ssn-invalid@2', /leading zero/);
  reads(
    'rich shared text with a phonetic guide',
    one(
      { wages: { t: 's', xml: '<v>0</v>' } },
      { strings: ['<r><t>40</t></r><r><t>00_x000D_</t></r><rPh><t>9</t></rPh>'] },
    ),
  );
  reads('an empty shared cell', one({ more: { t: 's', xml: '' } }, { strings: ['<t>55</t>'] }));
  for (const wages of [4000.0000000000005, 3999.9999999999995]) reads(`float noise in ${wages}`, one({ wages }));
  refuses('a fraction of a cent', one({ wages: 4000.004 }), 'field-invalid@2', /two decimals/);
  reads('a formula with its result', one({ wages: { xml: '<f>1+3999</f><v>4000</v>' } }));
  reads('a formula that gives nothing', one({ more: { t: 'str', xml: '<f>""</f><v></v>' } }));
  refuses(
    'a formula that was never worked out',
    one({ more: { xml: '<f>25*2</f><v/>' } }),
    'field-invalid@2',
    /#FORMULA!/,
  );
  refuses('an error', one({ wages: { t: 'e', xml: '<v>#DIV/0!</v>' } }), 'field-invalid@2', /#DIV/);
  refuses('TRUE for an amount', one({ more: { t: 'b', xml: '<v>1</v>' } }), 'field-invalid@2', /TRUE/);
});

t.test('sheets', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  const notes = [['Prepared by HR']];
  const report = [
    ['September'],
    [],
    ...PAY.map((row) => [null, ...row]),
    [],
    [null, 'Total', { xml: '<f>SUM(C4:C5)</f><v>8000</v>' }],
  ];
  reads('a heading, a margin and a total', workbook({ Pay: report }));
  refuses('a line is a row', workbook({ Pay: [[], ...PAY, [], ['Total', 1]] }), 'totals-mismatch@6', /8,000/);
  reads('empty and hidden sheets', workbook({ Empty: [['']], Notes: notes, Pay: PAY }, { hidden: 'Notes' }));
  const two = workbook({ Notes: notes, Pay: PAY });
  refuses('two with data', two, 'format-unknown', /"Notes", "Pay".*--sheet/);
  for (const sheet of ['pay', '2']) reads(`sheet ${sheet}`, two, { sheet });
  t.rejects(READERS.payroll(await two, { sheet: 'May' }), { code: 'RSA_ESS_USAGE', message: /"Notes", "Pay"/ });
  refuses('no data', workbook({ Pay: [] }), 'input-empty', /no records/);
  refuses('another zip archive', zip({ 'pay.csv': 'SSN' }), 'format-unknown', /not an xlsx/);
  const parts = workbookParts({ Pay: PAY });
  const terse = parts[SHEET].replace(/ r="\w+"/g, '').replace(/<(\/?)/g, '<$1x:');
  reads('prefixes and no references', zip({ ...parts, [SHEET]: terse }));
});

t.test('damage', async (t) => {
  const parts = workbookParts({ Pay: PAY, More: PAY });
  const stored = await zip(parts, { compress: false });
  const damaged = {
    'cut off': stored.subarray(0, -30),
    'a changed digit': Buffer.from(stored.toString('latin1').replace('<v>4000', '<v>5000'), 'latin1'),
    'a sheet missing': await zip({ ...parts, [SHEET]: undefined }),
    'a sheet cut off': await zip({ ...parts, [SHEET]: parts[SHEET].slice(0, -40) }),
  };
  for (const [name, bytes] of Object.entries(damaged))
    await t.rejects(
      READERS.payroll(bytes, { sheet: 'Pay' }),
      { code: 'RSA_ESS_FILE', message: /cut off or damaged/ },
      name,
    );
});

t.test('the command', async (t) => {
  const { run } = job(t, { 'TXYZ1709.txt': CRA, 'pay.xlsx': await workbook({ Notes: [['x']], Pay: PAY }) });
  t.match(run('convert TXYZ1709.txt --payroll pay.xlsx --sheet Pay'), { status: 0, stdout: BOTH });
});
