const { existsSync } = require('node:fs');
const { parse } = require('csv-parse/sync');
const fc = require('fast-check');
const t = require('tap');
const { convert, enroll, show } = require('rsa-ess');
const { ANN, BOB, CAL, CONFIG, batch, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { fileOf, lines, member } = require('./arbitraries.js');

const DECREASE = detail({ ssn: BOB, wages: -608.13, contribution: -45.61 });
const FILE = essFile(batch([DECREASE, detail({ rsa1: 50 })]), batch([detail({ ssn: CAL })], { employer: 'EABC' }));
const shown = (file, to, options) => call(show, { 'f.txt': file }, { to, ...options });
const cellsOf = (text) => text.split('\n').map((line) => line.trim().split(/ {2,}/));

t.test('totals give each batch its sum to remit', async (t) => {
  const { text, ok } = await shown(FILE);
  t.ok(ok);
  t.same(cellsOf(text).slice(0, 4), [
    'Employer,Pay date,Frequency,Context,Details,Wages,Contributions,Excess wages,RSA-1,To remit'.split(','),
    ['TXYZ', '2017-09-29', 'monthly', 'scheduled', '2', '3,391.87', '254.39', '0.00', '50.00', '304.39'],
    ['EABC', '2017-09-29', 'monthly', 'scheduled', '1', '4,000.00', '300.00', '0.00', '0.00', '300.00'],
    ['Total', '3', '7,391.87', '554.39', '0.00', '50.00', '604.39'],
  ]);
  t.same(cellsOf((await shown(enrollmentFile())).text), [
    ['Employer', 'File', 'Details'],
    ['TXYZ', 'enrollment', '1'],
    [''],
  ]);
});

t.test('every batch is listed, however many there are', async (t) => {
  const employers = Array.from({ length: 1500 }, (_, index) => `T${(1296 + index).toString(36).toUpperCase()}`);
  const { text } = await shown(essFile(...employers.map((employer) => batch([detail()], { employer }))));
  t.same(text.match(/^T\w{3}\b/gm), employers);
  t.match(text, /^Total +1,500 .* 450,000\.00$/m);
});

t.test('the table names codes and hides SSNs', async (t) => {
  const { text } = await shown(FILE, 'table');
  t.match(text, /^TXYZ 2017-09-29 monthly scheduled/);
  t.match(text, /^ +2 +TEACH +regular +\*{3}-\*\*-0214 +2017-09-01 .* per-period +-608\.13 +-45\.61 .* hours/m);
  t.equal(text.match(/^line /gm).length, 2);
  const people = await shown(enrollmentFile([`${enrolled({ middle: BOB, last: 'A\x1b[2J' })}12 ELM ROAD`]), 'table');
  t.match(people.text, /JUNE/);
  for (const secret of [ANN, BOB, CAL, 'ELM', '\x1b']) t.notOk((text + people.text).includes(secret));
});

t.test('csv guards text that a spreadsheet would run, and leaves negative amounts numbers', async (t) => {
  const [record] = parse((await shown(batch([detail({ group: '=1+1', wages: -40, contribution: -3 })]), 'csv')).text, {
    columns: true,
  });
  t.match(record, { group: /^'=1\+1$/, wages: /^-40\.00$/, payDate: '2017-09-29', ssn: ANN, reason: '00' });
  const json = JSON.parse((await shown(batch([detail({ group: '=1+1' })]), 'jsonl')).text);
  t.has(json, { group: '=1+1', wages: '4000.00', summer: false });
});

async function assertRoundTrip(write, untidy, options) {
  const { text: file, ok, findings } = await call(write, { 'f.txt': untidy }, options);
  if (!ok) throw new Error(`The file is not valid: ${findings[0].message}`);
  for (const to of ['csv', 'jsonl']) {
    const { text } = await shown(file, to, options);
    const back = await call(write, { stdin: text }, options);
    if (back.text !== file) throw new Error(`${to} changed the file: ${JSON.stringify([text, back.findings])}`);
  }
}

const awkward = (most) =>
  fc.string({ unit: fc.constantFrom(...`=+-@'" ,;|A1\\`, 'TOTAL', '="', "'="), maxLength: most / 5 });
const name = awkward(30).map((text) => text.trim() || 'X');

t.test('contributions come back as the same bytes', async (t) => {
  const spec = {
    contribution: { detail: { note: { type: 'text', width: 30 }, rsa1Roth: { type: 'amount', width: 8 } } },
  };
  const withAdded = (note) => (values) => `${detail(values)}${note.padEnd(30)}00012.34`;
  const property = fc.asyncProperty(lines, name, async (rows, note) => {
    await assertRoundTrip(convert, fileOf(rows));
    await assertRoundTrip(convert, fileOf(rows, withAdded(note)), { spec });
  });
  await t.resolves(fc.assert(property, { seed: 1, numRuns: 40 }));
});

t.test('enrollments come back as the same bytes', async (t) => {
  const person = fc.record({
    who: member,
    first: name,
    last: name,
    tail: awkward(40),
    end: fc.constantFrom('', '05312018'),
  });
  const people = fc.uniqueArray(person, { minLength: 1, selector: ({ who }) => who.ssn + who.pid });
  const spec = { enrollment: { detail: { birthDate: { type: 'date', width: 8 } } } };
  const property = fc.asyncProperty(people, async (rows) => {
    const fileWith = (added) => enrollmentFile(rows.map((row) => enrolled({ ...row.who, ...row }) + added + row.tail));
    await assertRoundTrip(enroll, fileWith(''));
    await assertRoundTrip(enroll, fileWith('02291980'), { spec });
  });
  await t.resolves(fc.assert(property, { seed: 2, numRuns: 50 }));
});

t.test("the configuration's own codes do not change what comes back", async (t) => {
  const config = { ...CONFIG, values: { reason: { 1: 'regular', 2: 'overtime' } } };
  await t.resolves(assertRoundTrip(convert, batch([detail(), detail({ reason: '01' })]), { config }));
});

t.test('a file with errors gives findings, and data that convert refuses', async (t) => {
  const cutOff = FILE.slice(0, FILE.lastIndexOf('\r\n'));
  const unreadable = batch([detail().replace(/.{10}$/, '00000X0.00')]);
  for (const to of ['csv', 'jsonl']) {
    const cut = await shown(cutOff, to);
    t.same(places(cut), ['footer-missing@6']);
    t.match(await call(convert, { stdin: cut.text }), { ok: false, written: false });
    const { text } = await shown(unreadable, to, { keepGoing: true });
    t.match((await call(convert, { stdin: text })).findings, [{ rule: 'field-invalid', field: 'rsa1' }]);
  }
  t.match((await shown(cutOff)).text, /do not rely/);
  t.same(places(await shown(essFile(batch(), batch()))), ['batch-repeated@4']);
  t.same(places(await shown(Buffer.from(`\ufeff${FILE}\r\n`, 'utf16le'))), []);
});

t.test('the command', async (t) => {
  const { run, read, path } = job(t, {
    'f.txt': FILE,
    'bad.txt': batch([detail(), detail()]),
    'e.txt': enrollmentFile(),
  });
  t.match(run('show', { input: FILE }), { status: 0, stdout: /604\.39/, stderr: /^$/ });
  t.match(run('show bad.txt --to csv -o bad.csv'), { status: 1, stderr: /reason-repeated.*--keep-going/s });
  t.notOk(existsSync(path('bad.csv')));
  t.equal(run('show bad.txt --to csv -o bad.csv --keep-going').status, 1);
  t.equal(parse(read('bad.csv'), { columns: true }).length, 2);
  t.match(run('show f.txt e.txt --to csv'), { status: 2, stderr: /cannot hold both/ });
  t.match(run('show f.txt --to xml'), { status: 2, stderr: /totals, table, csv, jsonl/ });
  t.match(run('show f.txt -o f.txt'), { status: 2, stderr: /both an input and an output/ });
});
