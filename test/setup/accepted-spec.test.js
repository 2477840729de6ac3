// An accepted ESS file in the place of a spec.
const { spawnSync } = require('node:child_process');
const { Readable } = require('node:stream');
const { text: textOf } = require('node:stream/consumers');
const { gzipSync } = require('node:zlib');
const t = require('tap');
const { check, convert, createConverter, showSpec } = require('rsa-ess');
const { BIN, ENV, ROOT, call, job } = require('../support/run.js');
const { enrollmentOf, staff, tableOf } = require('./staff.js');
const { accepted, members } = require('./support.js');

t.setTimeout(300_000);

const STYLE = { widths: { pid: 10, wages: 12 }, point: false, lineEnd: '\n' };
const FILE = accepted(members(5), STYLE);
const OTHER = accepted(members(7, 2), STYLE);
const posix = { skip: process.platform === 'win32' && 'needs a POSIX shell' };

t.test('every command takes it, and so does the configuration', async (t) => {
  const here = job(t, { 'accepted.txt': FILE, 'other.txt': OTHER, 'pay.csv': 'SSN,Wages\n401101234,5\n' });
  const said = /layout was learned from accepted.txt for this run\. Not settled.*decrease.*rsa-ess spec learn/;
  t.match(here.run('convert other.txt --spec accepted.txt'), { status: 0, stdout: OTHER, stderr: said });
  for (const words of ['check other.txt', 'show other.txt', 'mask other.txt', 'diff other.txt other.txt'])
    t.equal(here.run(`${words} --spec accepted.txt`).status, 0, words);
  for (const words of ['spec show', 'spec learn other.txt'])
    t.match(here.run(`${words} --spec accepted.txt`), { status: 0, stdout: /pid: \{ columns: 20-29/, stderr: said });
  t.match(here.run('init pay.csv --spec accepted.txt -o -'), { status: 0, stdout: /spec: "accepted.txt"/ });
  t.equal(here.run('convert other.txt --spec accepted.txt -o accepted.txt').status, 2);
  here.write({ 'cut.txt': FILE.slice(0, 200) });
  t.match(here.run('check other.txt --spec cut.txt'), { status: 2, stderr: /cannot serve as one\. cut.txt:3/ });
  here.write({ 'rsa-ess.yaml': 'spec: accepted.txt' });
  t.match(here.run('convert other.txt'), { status: 0, stdout: OTHER });
});

t.test('the streams and the threads take it', async (t) => {
  const employers = ['EABC', 'TXYZ'].map((code) => ({ ...STYLE, header: ['C01', code, '09292017', '04', '01'] }));
  const large = employers.map((style) => accepted(members(50, 3), style)).join('\n');
  const here = job(t, { 'accepted.txt': FILE, 'large.txt': large });
  const converter = createConverter({ spec: here.path('accepted.txt') });
  t.equal(await textOf(Readable.from([Buffer.from(OTHER)]).pipe(converter)), OTHER);
  t.match((await converter.report).notes[0], /learned from accepted.txt/);
  t.match(here.run('convert large.txt --spec accepted.txt --jobs 2'), { status: 0, stdout: large });
});

t.test('in any encoding, packed, or larger than a spec may be', async (t) => {
  const large = accepted(members(12_000), STYLE);
  const ebcdic = (character) =>
    ({ '\n': 0x25, ' ': 0x40, '+': 0x4e })[character] ??
    character.charCodeAt(0) + (character <= '9' ? 0xc0 : character <= 'I' ? 0x80 : character <= 'R' ? 0x87 : 0x8f);
  for (const [name, content] of Object.entries({
    'UTF-16': Buffer.from(`\ufeff${FILE}`, 'utf16le'),
    EBCDIC: Buffer.from([...FILE].map(ebcdic)),
    gzip: gzipSync(large),
    'gzip twice': gzipSync(gzipSync(FILE)),
    large,
  })) {
    const spec = job(t, { accepted: content }).path('accepted');
    t.equal((await call(convert, { 'other.txt': OTHER }, { config: {}, spec })).text, OTHER, name);
  }
});

t.test('a pipe is read once', posix, async (t) => {
  const script = `const ess = require(${JSON.stringify(ROOT)});
    const stages = [ess.splitLines({ spec: '/dev/stdin' }), ess.decodeRecords(), ess.mapCra({ padSsn: true }), ess.checkRules(), ess.encodeEss()];
    require('node:stream').pipeline(require('node:fs').createReadStream('other.txt'), ...stages, process.stdout, () => {});`;
  const here = job(t, { 'accepted.txt': accepted(members(12_000), STYLE), 'other.txt': OTHER, 'run.js': script });
  for (const words of [`"${BIN}" convert other.txt --spec /dev/stdin --jobs 2`, 'run.js']) {
    const command = `cat accepted.txt | "${process.execPath}" ${words}`;
    t.equal(spawnSync('sh', ['-c', command], { cwd: here.folder, env: ENV, encoding: 'utf8' }).stdout, OTHER);
  }
});

t.test('an Enrollment file serves if its details fit the built-in fields', async (t) => {
  const people = staff(9);
  const style = { lineEnd: '\n', version: 'E02', point: false, upper: false };
  for (const more of [{}, { delimiter: '|', pad: ' ' }]) {
    const file = enrollmentOf(people, { ...style, ...more });
    const here = job(t, { 'accepted.txt': file, 'staff.csv': tableOf(people) });
    t.match(here.run('enroll staff.csv --spec accepted.txt'), { status: 0, stdout: file, stderr: /stay assumed/ });
  }
  const longer = enrollmentOf(people, { widths: { city: 20 } });
  const spec = job(t, { 'accepted.txt': longer }).path('accepted.txt');
  t.match(await call(check, { 'a.txt': longer }, { spec }), { errors: 0, notes: [/go on for 20 more columns/] });
});

t.test('a file from which nothing can be learned is a usage error', async (t) => {
  const people = staff(9);
  for (const [content, message] of [
    [FILE.slice(0, 200), /accepted.txt:3: .*a header \(H\), details \(D\) and a footer/s],
    [FILE.replace('09302017', '09312017'), /periodEnd/],
    [FILE.slice(FILE.indexOf('D')), /must be YAML or JSON.*or a whole ESS file/],
    [tableOf(people), /must be YAML or JSON/],
    ['', /is empty/],
    [enrollmentOf(people, { widths: { pid: 10 } }), /spec learn FILE --staff TABLE/],
    [enrollmentOf(people, { widths: { firstName: 25, city: 20 } }), /spec learn FILE --staff TABLE/],
  ]) {
    const spec = job(t, { 'accepted.txt': content }).path('accepted.txt');
    const error = await showSpec({ spec }).catch((thrown) => thrown);
    t.match(error, { code: 'RSA_ESS_USAGE', message });
    t.notMatch(error.message, /\d{9}|\d{3}-\d\d-\d{4}/);
  }
});

t.test('the code that learns is loaded only when it is needed', async (t) => {
  const script = `require(${JSON.stringify(`${ROOT}/dist/lib/commands/convert.js`)});
    console.log(String(Object.keys(require.cache).filter((path) => /[\\\\/]learning[\\\\/]/.test(path)).length));`;
  t.equal(spawnSync(process.execPath, ['-e', script], { env: ENV, encoding: 'utf8' }).stdout.trim(), '0');
});
