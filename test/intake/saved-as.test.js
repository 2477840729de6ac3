const { gzipSync } = require('node:zlib');
const t = require('tap');
const { csv, fullRow } = require('../support/cases.js');
const { ANN, BOB, CONFIG, cra, enrolled, enrollmentFile, table } = require('../support/ess.js');
const { job } = require('../support/run.js');
const { BOTH, CRA, PAY, SAVED_AS, casesOf, ebcdic } = require('./support.js');

const people = [fullRow({ name: 'MUÑOZ' }), fullRow({ ssn: BOB, name: 'BIRCH' })];
const ROSTER = table(
  'Employer,SSN,First Name,Last Name,Group,Enrollment Begin Date,Scheduled Units,FTE Units',
  `TXYZ,${ANN},JUNE,MUÑOZ,TEACH,2015-08-01,40,40`,
);
const INPUTS = [
  ['a CRA file', 'cra', cra({ name: 'MUÑOZ' }) + cra({ ssn: BOB }), BOTH],
  [
    'a payroll export',
    'payroll',
    table('Name,SSN,Wages,Rate of Pay', `MUÑOZ,${ANN},4000,4000`, `B,${BOB},4000,4000`),
    BOTH,
  ],
  ['a full table', 'table', csv(...people), BOTH],
  ['JSON Lines', 'table', table(...people.map((each) => JSON.stringify(each))), BOTH],
  ['a roster', 'roster', ROSTER, enrollmentFile([enrolled({ last: 'MUNOZ' })])],
];

for (const [title, kind, text, expected] of INPUTS) {
  t.test(title, async (t) => {
    const { reads, refuses } = casesOf(t, kind, expected);
    const config = { ...CONFIG, rules: { 'name-transliterated': 'off' } };
    reads('as it is', text, { config });
    for (const [form, save] of Object.entries(SAVED_AS)) reads(form, save(text), { config });
    refuses('empty', '', 'input-empty', /no records/);
    refuses('UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 65, 0, 0, 0]), 'encoding@1', /UTF-32/);
    if (title === 'JSON Lines') return;
    refuses('EBCDIC without the option', ebcdic(text), 'encoding@1', /--encoding ebcdic/);
    reads('EBCDIC', ebcdic(text), { config, encoding: 'ebcdic' });
    reads('EBCDIC with NL', ebcdic(text.replace(/\r?\n/g, '\x85')), { config, encoding: 'ebcdic' });
  });
}

t.test('what is not text', async (t) => {
  const { reads, refuses } = casesOf(t, 'payroll', BOTH);
  refuses('an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'format-unknown', /\.xls/);
  refuses('a PDF', '%PDF-1.7', 'format-unknown', /PDF/);
  refuses('a 7-Zip archive', Buffer.from('377abcaf271c', 'hex'), 'format-unknown', /7-Zip.*Unpack/);
  refuses('a web page named .xls', '<html><table><tr><td>SSN</td></tr></table>', 'format-unknown', /HTML/);
  reads('a heading of high bytes is not EBCDIC', `${'═'.repeat(40)}\n${PAY}`);
  reads('EBCDIC that starts with empty rows', ebcdic(',,\r\n'.repeat(20) + PAY), { encoding: 'ebcdic' });
  reads('gzip twice', gzipSync(gzipSync(PAY)));
  reads('two gzip members', Buffer.concat([gzipSync(PAY.slice(0, 30)), gzipSync(PAY.slice(30))]));
});

t.test('gzip on a pipe', async (t) => {
  const { run } = job(t, { 'pay.csv': PAY });
  const words = 'convert --employer TXYZ --pay-date 2017-09-29 --payroll pay.csv';
  const whole = gzipSync(CRA);
  t.match(run(words, { input: whole }), { status: 0, stdout: BOTH });
  const damaged = {
    'in its header': whole.subarray(0, 5),
    'in its data': whole.subarray(0, -20),
    'in its checksum': whole.subarray(0, -1),
    'with records after it': Buffer.concat([whole, Buffer.from(CRA)]),
  };
  for (const [name, input] of Object.entries(damaged)) {
    const { status, stdout, stderr } = run(words, { input });
    t.match({ status, stderr }, { status: 3, stderr: /cut off or damaged/ }, name);
    t.notMatch(stdout, /^F/m);
  }
});

t.test('the configuration', async (t) => {
  const { path, write } = job(t);
  const { reads } = casesOf(t, 'cra', BOTH);
  const text = `# Muñoz\n${Object.entries(CONFIG)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
    .join('')}`;
  for (const [index, [form, save]] of Object.entries(SAVED_AS).entries()) {
    if (form === 'NUL padding') continue;
    write({ [`${index}.yaml`]: save(text) });
    reads(form, CRA, { config: path(`${index}.yaml`) });
  }
});
