const t = require('tap');
const { parse } = require('yaml');
const { convert, initConfig } = require('rsa-ess');
const { ANN, BOB, CONFIG, batch, detail, table } = require('../support/ess.js');
const { call, job, named, places } = require('../support/run.js');

async function propose(t, lines, records) {
  const { path } = job(t, { 'cra.cpy': `${lines.join('\n')}\n` });
  const inputs = records ? [named('TXYZ1709.txt', Buffer.from(records, 'latin1'))] : [];
  const { text, notes } = await initConfig(inputs, { copybook: path('cra.cpy') });
  return { cra: parse(text).cra, said: notes.join('\n') };
}

const ITEMS = [
  '01  CRA-RECORD.',
  '05  SSN PIC 9(9).',
  '05  NAME PIC X(30).',
  '05  CLASS-CODE PIC XX.',
  '05  CONTRIB PIC S9(7)V99.',
];
const COLUMNS = { ssn: '1-9', classification: '40-41', contribution: '42-50' };
const withItems = (...more) => [...ITEMS.slice(0, 2), ...more, ...ITEMS.slice(3)];

t.test('margins', async (t) => {
  const marked = (left, right = '') =>
    ITEMS.map((item, index) => `${(index === 2 ? left : '').padEnd(7)}${item}`.padEnd(72) + (index === 1 ? right : ''));
  const forms = {
    'a change mark': marked('JB0917'),
    'a short mark': marked('V2'),
    'a mark with signs': marked('>>1.2#'),
    'a number as a mark': marked('05'),
    'words on the right': marked('', 'REV 2 JB'),
    'more than eight columns on the right': marked('', 'CHANGED 2017-09 BY JB.'),
    'a period in column 72': ITEMS.map((item) => `000100 ${item.padStart(65)}CRA00010`),
    'free, past column 72': ITEMS.map((item) => `        ${item.replace('PIC', `${' '.repeat(60)}PIC`)}`),
    tabs: ITEMS.map((item) => `\t${item}`),
    'a continued word': withItems('05  NAME PIC X(3', '-0).').map((line) =>
      line[0] === '-' ? `      -    ${line.slice(1)}` : `       ${line}`,
    ),
    'tags for REPLACING': ['01 :P:-REC.', ...ITEMS.slice(1).map((item) => item.replace('05  ', '05 :P:-'))],
    'lists of values': [...ITEMS, "88 IS-LOW VALUES 'A','B'.", '88 IS-FEW VALUE 1,2,3.'],
    'a star beside a clause': withItems('05 NAME PIC 9(59)', 'COMP-3.').map(
      (item) => (item === 'COMP-3.' ? '*CHG01' : '').padEnd(11) + item,
    ),
    'a part of a program': ['FD  CRA-FILE RECORDING MODE IS F.', ...ITEMS, "88  IS-ZERO VALUES ARE 0 THRU 1, 'A. B'."],
  };
  for (const [name, lines] of Object.entries(forms)) t.same((await propose(t, lines)).cra.columns, COLUMNS, name);
  await t.rejects(propose(t, marked('*JB*')), /could be code or margin/, 'a star may also start a comment');
});

t.test('what is not understood is refused', async (t) => {
  const refused = [
    [/NAME has "NATIONAL", which is not understood/, '05 NAME PIC X(15) NATIONAL.'],
    [/"COMP-6", which is not understood/, '05 YEARS PIC 9(4) COMP-6.'],
    [/"USAGE", which is not understood/, '05 LINK USAGE POINTER.'],
    [/"JB 05 NAME.*" is not understood as an item/, 'JB 05 NAME PIC X(30).'],
    [/not understood as an item/, '55 NAME PIC X(30).'],
    [/not understood as an item/, "88 IS-NEW VALUE 'N'", '05 NAME PIC X(30).'],
    [/NAME has neither a picture/, '05 NAME.'],
    [/picture of NAME/, '05 NAME PIC N(15).'],
    [/NAME redefines an item that is not/, '05 NAME REDEFINES CLASS-CODE PIC X(30).'],
    [/has both a picture and items/, '05 NAME PIC X(30).', '10 FIRST-NAME PIC X(10).'],
    [/"OCCURS", which is not understood/, '05 NAME PIC X OCCURS WIDTH TIMES.'],
    [/RSA1-AMT occurs several times/, '05 RSA1-AMT PIC 9(5)V99 OCCURS 2 TIMES.'],
    [/WAGES occurs several times/, '05 CHECKS OCCURS 3.', '10 WAGES PIC 9(5)V99.'],
    [/WAGES-SIGN is apart from WAGES/, '05 WAGES-SIGN PIC X.', '05 NAME PIC X(9).', '05 WAGES PIC 9(5)V99.'],
    [/not clear whether AMT-SIGN/, '05 WAGES PIC 9(5)V99.', '05 AMT-SIGN PIC X.', '05 TAX PIC 9(5)V99.'],
  ];
  for (const [message, ...items] of refused)
    await t.rejects(propose(t, withItems(...items)), { code: 'RSA_ESS_USAGE', message }, items.join(' '));
  const debugging = withItems('05 NAME PIC X(30).').map((item, index) => `      ${index === 2 ? 'D' : ' '}${item}`);
  await t.rejects(propose(t, debugging), /line 3 has a mark in column 7/);
});

t.test('an amount that two items could be is not put in force', async (t) => {
  const { cra, said } = await propose(t, [...ITEMS, '05 ADJ-CONTRIB PIC 9(5)V99 OCCURS 12 INDEXED BY IX.']);
  t.same(cra.columns, { ssn: '1-9', classification: '40-41' });
  t.match(said, /CONTRIB and ADJ-CONTRIB could each be the contribution/);
  for (const other of ['CONTRACT-NO', 'CONTROL-NO', 'CONTRIB-ER', 'CONTRIB-NAME'])
    t.same((await propose(t, withItems(`05 ${other} PIC X(30).`))).cra.columns, COLUMNS, other);
});

t.test('a sign in an item of its own, and text that is redefined as a number', async (t) => {
  const contributionOf = async (...items) =>
    (await propose(t, [...ITEMS.slice(0, 4), ...items])).cra.columns.contribution;
  for (const name of ['CONTRIB-SIGN-IND', 'SIGN-CONTRIB', 'CONTRIB-SGN', 'AMT-SIGN'])
    t.equal(await contributionOf(`05 ${name} PIC X.`, '05 CONTRIB PIC 9(5)V99.'), '42-49', name);
  const redefined = (clauses) => contributionOf('05 CONTRIB PIC X(8).', `05 AMT REDEFINES CONTRIB PIC ${clauses}.`);
  t.equal(await redefined('9(6)V99'), '42-49');
  t.equal(await redefined('9(5)V999'), undefined);
  t.equal(await redefined('S9(13)V99 COMP-3'), undefined);
  await t.rejects(redefined('99V99 OCCURS 2'), /occurs several times/);
});

t.test('convert reads the signed pictures that init proposes', async (t) => {
  // Each is a picture of the contribution, and how a program writes 300.00 and -30.00 with it.
  const pictures = [
    ['S9(5)V99', '003000{', '000300}'],
    ['S9(5)V99', '0030000', '000300p'],
    ['S9(5)V99 SIGN LEADING', '{030000', '}003000'],
    ['S9(3)V99 SIGN IS LEADING', 'C0000', '}3000'],
    ['S9(5)V99 LEADING SEPARATE', '+0030000', '-0003000'],
    ['S9(5)V99 SIGN TRAILING SEPARATE CHARACTER', '0030000+', '0003000-'],
    ['-ZZZ9.99', '  300.00', '-  30.00'],
    ['----9.99', '  300.00', '  -30.00'],
    ['ZZZZ9.99-', '  300.00 ', '   30.00-'],
  ];
  const payroll = { 'pay.csv': table('SSN,Wages,Rate of Pay', `${ANN},4000,4000`, `${BOB},-400,4000`) };
  const wanted = batch([detail({ ssn: BOB, wages: -400, contribution: -30, units: 160.05 }), detail()]);
  for (const [picture, increase, decrease] of pictures) {
    const items = [
      'SSN PIC S9(9)',
      'CLASS-CODE PIC S99 SIGN LEADING SEPARATE',
      `CONTRIB PIC ${picture}`,
      'FULL-TIME-UNITS PIC S999V99 SIGN LEADING',
      'UNITS-WORKED PIC S999V99',
    ];
    const records = `42155010G+10${increase}A60001600{\n41932021D+10${decrease}A60001600E\n`;
    const { cra } = await propose(
      t,
      items.map((item) => `05 ${item}.`),
      records,
    );
    const report = await call(convert, { 'TXYZ1709.txt': records }, { config: { ...CONFIG, cra }, payroll });
    t.same([report.text, report.errors], [wanted, 0], picture, { found: places(report) });
  }
});

t.test('a picture that convert cannot read is not proposed', async (t) => {
  for (const picture of ['9(5).99CR', '$$,$$9.99', '**,**9.99', 'ZZ,ZZ9.99-']) {
    const { cra, said } = await propose(t, [...ITEMS.slice(0, 4), `05 CONTRIB PIC ${picture}.`]);
    t.notOk(cra.columns.contribution, picture);
    t.match(said, /CONTRIB is written with commas, CR, DB or other marks/);
  }
});

t.test('with a packed item, the record length is proposed and the file is read by it', async (t) => {
  const items = withItems('05 NAME PIC X(27).', '05 YTD-LOAN PIC S9(5) COMP-3.');
  for (const lineEnd of ['', '\r\n']) {
    const records = [ANN, BOB].map((ssn) => `${ssn}${'ALDER'.padEnd(27)}\x00\x01\x0d1000003000{${lineEnd}`).join('');
    const { cra, said } = await propose(t, items, records);
    t.same(cra, { recordLength: 50, columns: COLUMNS });
    t.notMatch(said, /left out|do not fit|right one/);
  }
});

t.test('overpunch must name a column', async (t) => {
  const config = { ...CONFIG, cra: { ...CONFIG.cra, overpunch: { wages: 'last' } } };
  await t.rejects(
    call(convert, { 'TXYZ1709.txt': '' }, { config }),
    /overpunch.wages is not a field under cra.columns/,
  );
});
