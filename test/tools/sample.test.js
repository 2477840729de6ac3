const { existsSync, readdirSync } = require('node:fs');
const t = require('tap');
const { check, convert, enroll, sample } = require('rsa-ess');
const {
  MOST_EMPLOYERS,
  MOST_MEMBERS,
  sampleEmployer,
  sampleMember,
} = require('../../dist/lib/commands/sample/staff.js');
const { MOST_STATE_MEMBERS, stateEmployers } = require('../../dist/lib/commands/sample/state-year.js');
const { isIssuableSsn } = require('../../dist/lib/values/identity.js');
const { job } = require('../support/run.js');

const emptyJob = (t) => job(t, { 'rsa-ess.yaml': undefined });
const convertIn = ({ path }) =>
  convert(path('cra'), { config: path('rsa-ess.yaml'), payroll: path('payroll.csv'), output: path('ess.txt') });

t.test('the commands that it suggests work as they are', async (t) => {
  const { run, read } = emptyJob(t);
  const { status, stderr } = run('sample .');
  t.equal(status, 0);
  t.match(stderr, /made up/);
  t.match(read('rsa-ess.yaml'), /made up/);
  const suggested = [...stderr.matchAll(/^ {2}rsa-ess ((?:convert|check) .*)$/gm)].map(([, words]) => words);
  t.equal(suggested.length, 2);
  for (const words of suggested) t.match(run(words), { status: 0, stderr: /no errors, no warnings/ }, words);
});

t.test('any seed and size gives a clean job', async (t) => {
  for (const [seed, employers, members] of [
    [0, 1, 1],
    [7, 3, 1200],
    [2 ** 32 - 1, 120, 6],
  ]) {
    const folder = emptyJob(t);
    const { path, read } = folder;
    await sample(folder.folder, { seed, employers, members });
    const config = path('rsa-ess.yaml');
    const converted = await convertIn(folder);
    t.same(converted.findings, []);
    t.match(converted.totals, { batches: employers, members: employers * members });
    t.same((await check(path('ess.txt'), { config, enrollment: path('enrollment.txt') })).findings, []);
    t.same((await enroll(path('roster.csv'), { config, output: path('again.txt') })).findings, []);
    t.equal(read('again.txt'), read('enrollment.txt'));
  }
});

t.test('it has overtime, RSA-1, a high earner and substitutes', async (t) => {
  const folder = emptyJob(t);
  await sample(folder.folder);
  const { totals } = await convertIn(folder);
  t.ok(Number(totals.rsa1) > 0 && Number(totals.excessWages) > 0);
  t.match(folder.read('ess.txt'), /^D.{43}01/m);
  t.match(folder.read('ess.txt'), /^DNONPART06/m);
});

t.test('the seed decides the bytes', async (t) => {
  const { path, read } = emptyJob(t);
  for (const [name, seed] of Object.entries({ a: 5, b: 5, c: 6 })) await sample(path(name), { seed });
  t.equal(read('a/payroll.csv'), read('b/payroll.csv'));
  t.not(read('a/payroll.csv'), read('c/payroll.csv'));
});

t.test('convert finds just the faults that were planted', async (t) => {
  for (const [faults, count] of [
    [true, 6],
    [1, 1],
    [100, 100],
  ]) {
    const folder = emptyJob(t);
    const planted = await sample(folder.folder, { faults });
    const { findings } = await convertIn(folder);
    const found = {};
    for (const { rule } of findings) found[rule] = (found[rule] ?? 0) + 1;
    t.same(found, planted.faults);
    t.equal(findings.length, count);
  }
});

t.test('it overwrites nothing, and leaves nothing when refused or stopped', async (t) => {
  const { run, read, path, folder } = job(t, { 'rsa-ess.yaml': 'mine' });
  t.match(run('sample .'), { status: 2, stderr: /rsa-ess.yaml exists/ });
  t.equal(read('rsa-ess.yaml'), 'mine');
  t.match(run('sample new --members 2 --faults 5'), { status: 2, stderr: /faults must be .* to 4/ });
  const stopping = new AbortController();
  const onProgress = () => stopping.abort();
  await t.rejects(sample(path('new/job'), { signal: stopping.signal, onProgress }), { name: 'AbortError' });
  t.notOk(existsSync(path('new')));
  t.same(readdirSync(folder), ['rsa-ess.yaml']);
});

t.test("a state's year is clean for any seed and size", async (t) => {
  for (const [seed, members] of [
    [0, 1],
    [2 ** 32 - 1, 300],
  ]) {
    const folder = emptyJob(t);
    const { employers } = await sample(folder.folder, { state: true, seed, members });
    t.equal(readdirSync(folder.path('cra')).length, 12 * employers);
    t.same((await convertIn(folder)).findings, []);
  }
});

t.test("a state's year has every frequency, rows that combine, overtime, RSA-1 and excess wages", async (t) => {
  const folder = emptyJob(t);
  const { status, stderr } = folder.run('sample . --state --members 2500');
  t.equal(status, 0);
  t.match(stderr, /employers with 2,500 members in all/);
  t.notMatch(stderr, /enrollment/);
  const { totals, findings } = await convertIn(folder);
  t.same(findings, []);
  t.ok(Number(totals.rsa1) > 0 && Number(totals.excessWages) > 0);
  const rows = folder.read('payroll.csv').trimEnd().split('\r\n').slice(1);
  const column = (index) => rows.map((row) => row.replace(', ', ' ').split(',')[index]);
  t.equal(new Set(column(1)).size, 2500);
  t.same(column(3), column(3).sort());
  t.equal(new Set(column(4)).size, 4);
  t.ok(column(8).includes('overtime'));
  t.ok(totals.details < rows.length);
});

t.test('a whole state has some 500 employers, most of them small', async (t) => {
  const sizes = stateEmployers(1, 110_000)
    .map(({ size }) => size)
    .sort((a, b) => a - b);
  t.ok(sizes.length > 450 && sizes.length < 600);
  t.ok(sizes[sizes.length >> 1] < 50 && sizes.at(-1) > 3000);
  const codes = stateEmployers(1, MOST_STATE_MEMBERS).map(({ code }) => code.slice(1));
  t.equal(new Set(codes).size, codes.length);
});

t.test("the seed decides the bytes of a state's year", async (t) => {
  const { path, read } = emptyJob(t);
  for (const [name, seed] of Object.entries({ a: 5, b: 5, c: 6 }))
    await sample(path(name), { state: true, members: 20, seed });
  t.equal(read('a/payroll.csv'), read('b/payroll.csv'));
  t.not(read('a/payroll.csv'), read('c/payroll.csv'));
});

t.test("a state's year refuses what does not apply, and leaves nothing when stopped", async (t) => {
  const { run, path, folder } = job(t, { 'rsa-ess.yaml': 'mine' });
  t.match(run('sample . --state'), { status: 2, stderr: /rsa-ess.yaml exists/ });
  t.match(run('sample new --state --employers 3'), { status: 2, stderr: /Leave out employers/ });
  t.match(run('sample new --state --faults'), { status: 2, stderr: /has no faults/ });
  t.match(run('sample new --state --members 5000001'), { status: 2, stderr: /members must be .* to 5,000,000/ });
  const stopping = new AbortController();
  const options = { state: true, signal: stopping.signal, onProgress: () => stopping.abort() };
  await t.rejects(sample(path('new/job'), options), { name: 'AbortError' });
  t.same(readdirSync(folder), ['rsa-ess.yaml']);
});

t.test('SSNs and employer codes are valid and distinct', async (t) => {
  const indexes = Array.from({ length: 50_000 }, (_, index) => [index, MOST_MEMBERS - 1 - index]).flat();
  const ssns = indexes.map((index) => sampleMember(3, 9, index).ssn);
  t.equal(new Set(ssns).size, ssns.length);
  t.ok(ssns.every((ssn) => /^\d{9}$/.test(ssn) && isIssuableSsn(Number(ssn))));
  const codes = Array.from({ length: MOST_EMPLOYERS }, (_, index) => sampleEmployer(index));
  t.equal(new Set(codes.map((code) => code.slice(1))).size, codes.length);
  t.ok(codes.every((code) => /^[ET][A-Z0-9]{3}$/.test(code)));
});

t.test('a folder must be named', async (t) => {
  for (const folder of [undefined, '']) await t.rejects(sample(folder), { code: 'RSA_ESS_USAGE' });
});
