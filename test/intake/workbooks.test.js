const t = require('tap');
const { ANN, BOB, CAL, CONFIG, TITLES, batch, detail } = require('../support/ess.js');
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
    'a formula that was never calculated',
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
  refuses('two with data', two, 'format-unknown', /1 "Notes", 2 "Pay".*--sheet/);
  for (const sheet of ['pay', '2']) reads(`sheet ${sheet}`, two, { sheet });
  await t.rejects(READERS.payroll(await two, { sheet: 'May' }), {
    code: 'RSA_ESS_USAGE',
    message: /1 "Notes", 2 "Pay"/,
  });
  refuses('only a hidden sheet', workbook({ Pay: PAY }, { hidden: 'Pay' }), 'format-unknown', /hidden.*--sheet NAME/);
  refuses('no data', workbook({ Pay: [] }), 'input-empty', /no records/);
  refuses('another zip archive', zip({ 'pay.csv': 'SSN' }), 'format-unknown', /not an xlsx/);
  const parts = workbookParts({ Pay: PAY });
  const terse = parts[SHEET].replace(/ r="\w+"/g, '').replace(/<(\/?)/g, '<$1x:');
  reads('prefixes and no references', zip({ ...parts, [SHEET]: terse }));
});

t.test('formulas without results', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  const [uncalculated, zero] = [{ xml: '<f>A1</f>' }, { xml: '<f>A1</f><v>0</v>' }];
  const withColumn = (title, cell) => [[...PAY[0], title], [...PAY[1], cell], PAY[2]];
  const book = (rows, settings = '') => {
    const parts = workbookParts({ Pay: rows });
    return zip({
      ...parts,
      'xl/workbook.xml': parts['xl/workbook.xml'].replace('</workbook>', `<calcPr ${settings}/>$&`),
    });
  };
  const isRefused = (name, content, place = 'field-invalid@2', options) =>
    refuses(name, content, place, /never calculated.*recalculate/, options);
  reads('a result of zero', book(withColumn('RSA-1', zero)));
  for (const settings of ['fullCalcOnLoad="true"', 'calcCompleted="0"', 'calcMode="manual" calcOnSave="0"'])
    isRefused(settings, book(withColumn('RSA-1', zero), settings));
  isRefused('text without a result', book(withColumn('RSA-1', { t: 'str', ...uncalculated })));
  isRefused('a code', book(withColumn('Group', uncalculated)));
  isRefused('a whole row', book([...PAY, [uncalculated, uncalculated, uncalculated]]), 'field-invalid@4');
  isRefused('a column under skipRows', book(withColumn('Status', uncalculated)), 'field-invalid@2', {
    config: { ...CONFIG, skipRows: { Status: 'VOID' } },
  });
  reads('a column that does not matter', book(withColumn('Dept', uncalculated)));
  reads('an unread column of pay', book(withColumn('OT Pay', uncalculated)), { warnings: ['column-ignored@1'] });
  reads('a title', book(withColumn(uncalculated, 50)), { warnings: ['column-ignored@1'] });
  for (const label of ['Total', null])
    reads(`a totals row labelled ${label}`, book([...PAY, [label, uncalculated]]), { warnings: ['row-ignored@4'] });
});

t.test('durations', async (t) => {
  const { reads } = casesOf(t, 'table', batch([detail({ units: 168 })]));
  const rows = [TITLES.split(','), ['TXYZ', '2017-09-29', ANN, 10, 4000, 4000, 300, styled(7), 160]];
  for (const format of [
    46,
    '[h]:mm',
    '[HH]:MM:SS.00',
    '[mm]:ss',
    '[h]:mm;-[h]:mm;0',
    '[=0]0;[h]:mm',
    'h:mm;;0',
    '[$-409][h]\\:mm;@',
  ])
    reads(`${format}`, workbook({ Pay: rows }, { formats: [format] }));
});

t.test('parts are found by their relationships', async (t) => {
  const { reads, refuses } = casesOf(t, 'table', batch());
  const row = [{ t: 's', xml: '<v>0</v>' }, styled(43007), ANN, 10, 4000, 4000, 300, styled(160 / 24, 2), 160];
  const usual = workbookParts({ Pay: [TITLES.split(','), row] }, { strings: ['<t>TXYZ</t>'], formats: [14, 46] });
  const list = (...entries) =>
    `<Relationships>${entries.map(([id, type, target]) => `<Relationship Id="${id}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const parts = {
    '_rels/.rels': list(['a', 'officeDocument', '/book/main.xml']),
    'book/main.xml': usual['xl/workbook.xml'],
    'book/_rels/main.xml.rels': list(
      ['s0', 'worksheet', '../data/styles%20of%20pay.xml'],
      ['b', 'styles', './looks.xml'],
      ['c', 'sharedStrings', '/Texts.xml'],
    ),
    'data/styles of pay.xml': usual[SHEET],
    'book/looks.xml': usual['xl/styles.xml'],
    'texts.xml': Buffer.from(`\ufeff${usual['xl/sharedStrings.xml']}`, 'utf16le'),
    'xl/styles.xml': '<styleSheet/>',
  };
  reads('any names', zip(parts));
  refuses('a document', zip({ ...parts, 'book/main.xml': '<document/>' }), 'format-unknown', /not an xlsx/);
  refuses('xlsb', zip({ '_rels/.rels': list(['a', 'officeDocument', 'xl/workbook.bin']) }), 'format-unknown', /xlsb/);
  await t.rejects(READERS.table(await zip({ ...parts, 'book/looks.xml': undefined })), /lacks book.looks.xml/);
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
