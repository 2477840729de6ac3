const assert = require('node:assert/strict');
const { existsSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { check, convert, diff } = require('rsa-ess');
const { ANN, BOB, CAL, CONFIG, batch, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, collector, job, named, places } = require('../support/run.js');
const { fileOf, line, lines } = require('./arbitraries.js');

async function compare(older, newer, options) {
  const [output, adjustments] = [collector(), collector()];
  const report = await diff(named('old.txt', older), named('new.txt', newer), {
    config: CONFIG,
    output,
    adjustments,
    ...options,
  });
  return { ...report, listing: output.text(), fix: adjustments.text() };
}

/** The cents of each batch, member, detail key and amount, read without the product's code. */
function ledgerOf(...files) {
  const ledger = {};
  let header;
  for (const text of files.flatMap((file) => file.split('\r\n'))) {
    if (text[0] === 'H') header = text;
    if (text[0] !== 'D') continue;
    for (const at of [58, 69, 80]) {
      const key = `${header} ${text.slice(0, 46)} ${at}`;
      ledger[key] = (ledger[key] ?? 0) + Math.round(Number(text.slice(at, at + 11)) * 100);
      if (ledger[key] === 0) delete ledger[key];
    }
  }
  return ledger;
}

t.test('it lists members added, removed and changed, field by field', async (t) => {
  const changes = [];
  const { listing, members, net } = await compare(
    batch([detail(), detail({ ssn: BOB }), detail({ ssn: '', pid: '12345678' })]),
    batch([detail({ ssn: '', pid: '12345678' }), detail({ ssn: CAL }), detail({ wages: 4100, contribution: 307.5 })]),
    { onChange: (change) => changes.push(change) },
  );
  const key = '2017-09-29 monthly scheduled TEACH regular 2017-09-01..2017-09-30 regular';
  const values =
    'rateOfPay 4,000.00, rateType per-period, wages 4,000.00, contribution 300.00, unitType hours, actualUnits 160.00, fullTimeUnits 160.00';
  t.same(listing.split('\n'), [
    'TXYZ ***-**-0321 added',
    `  + ${key} (new.txt:3)`,
    `      ${values}`,
    'TXYZ ***-**-0214 removed',
    `  - ${key} (old.txt:3)`,
    `      ${values}`,
    'TXYZ ***-**-0107 changed',
    `  ~ ${key} (old.txt:2, new.txt:4)`,
    '      wages 4,000.00 -> 4,100.00 (+100.00)',
    '      contribution 300.00 -> 307.50 (+7.50)',
    '',
  ]);
  t.same(members, { added: 1, removed: 1, changed: 1, same: 1 });
  t.has(net, { wages: '100.00', contribution: '7.50' });
  t.same(
    changes.map((change) => [change.old?.ssn, change.new?.ssn, change.fields]),
    [
      [undefined, CAL, []],
      [BOB, undefined, []],
      [ANN, ANN, ['wages', 'contribution']],
    ],
  );
});

t.test('OLD plus the adjustments equals NEW, in a valid file in the usual order', async (t) => {
  const edit = fc.oneof(fc.constant('keep'), fc.constant('drop'), line);
  const config = { ...CONFIG, rules: { 'contribution-on-excess': 'warning' } };
  const property = fc.asyncProperty(lines, fc.array(edit, { minLength: 14 }), lines, async (rows, edits, added) => {
    const edited = rows.flatMap((row, index) => {
      if (typeof edits[index] === 'string') return edits[index] === 'keep' ? row : [];
      const { wages, contribution, excess, units, rsa1, rate } = edits[index];
      return { ...row, wages, contribution, excess, units, rsa1, rate };
    });
    const [older, newer] = [fileOf(rows), fileOf([...added, ...edited].reverse())];
    const { fix, ok } = await compare(older, newer);
    assert.ok(ok);
    assert.deepEqual(ledgerOf(older, fix), ledgerOf(newer));
    if (fix === '') return;
    assert.equal((await call(check, { fix }, { config })).errors, 0);
    assert.equal((await call(convert, { fix }, { config })).text, fix);
  });
  await t.resolves(fc.assert(property, { seed: 3, numRuns: 120 }));
});

t.test('the order of lines and batches is no difference', async (t) => {
  const shuffled = lines.chain((rows) =>
    fc.tuple(fc.constant(rows), fc.shuffledSubarray(rows, { minLength: rows.length })),
  );
  const property = fc.asyncProperty(shuffled, async ([rows, others]) => {
    const { listing, fix, findings, written } = await compare(fileOf(rows), fileOf(others));
    assert.deepEqual([listing, fix, findings, written], ['', '', [], false]);
  });
  await t.resolves(fc.assert(property, { seed: 4, numRuns: 100 }));
});

t.test('repeated lines add up', async (t) => {
  const half = detail({ wages: 2000, contribution: 150, units: 80 });
  t.equal((await compare(batch([half, half]), batch())).members.same, 1);
});

t.test('going to disk changes no byte', async (t) => {
  const fileWith = (wagesOf) =>
    batch(
      Array.from({ length: 9000 }, (_, index) =>
        detail({ ssn: String(401010001 + ((index * 7919) % 9000)), wages: wagesOf(index) }),
      ),
    );
  const [older, newer] = [fileWith(() => 4000), fileWith((index) => 4000 + (index % 3))];
  const [inMemory, onDisk] = [await compare(older, newer), await compare(older, newer, { sortMemory: 1 })];
  t.same(onDisk.members, { added: 0, removed: 0, changed: 6000, same: 3000 });
  t.ok(onDisk.fix === inMemory.fix && onDisk.listing === inMemory.listing);
});

t.test('a change that cannot be written is reported, and the rest of its line is written', async (t) => {
  const nothing = { wages: 0, contribution: 0, units: 0 };
  const raise = { wages: 4100, contribution: 307.5 };
  const step = { wages: 100, contribution: 7.5, units: 0 };
  const cases = [
    [{ rsa1: 50 }, { rsa1: 20, ...raise }, ['rsa1'], step],
    [{}, { units: 150, ...raise }, ['actualUnits'], step],
    [{}, { fullTime: 150, ...raise }, ['fullTimeUnits'], { ...step, fullTime: 150 }],
    [
      { fullTime: 20 },
      { unitType: '00', units: 20, fullTime: 20, ...raise },
      ['actualUnits'],
      { ...step, unitType: '00', fullTime: 20 },
    ],
    [{}, { rate: 4100 }, ['rateOfPay'], undefined],
    [{ rsa1: 50 }, {}, ['rsa1'], undefined],
    [{}, { rate: 4100, ...raise }, [], { ...step, rate: 4100 }],
    [{}, { rsa1: 25, units: 170 }, [], { ...nothing, rsa1: 25, units: 10 }],
  ];
  for (const [before, after, fields, written] of cases) {
    const { findings, fix, ok } = await compare(batch([detail(before)]), batch([detail(after)]));
    t.same(
      findings.map(({ rule, field }) => `${rule} ${field}`),
      fields.map((field) => `adjustment-unwritable ${field}`),
    );
    t.equal(fix, written ? batch([detail(written)]) : '');
    t.ok(ok);
  }
  const removed = await compare(batch([detail(), detail({ ssn: BOB, ...nothing })]), batch());
  t.same(places(removed), ['adjustment-unwritable@3']);
  t.match(await compare(batch([detail({ rsa1: 5 })]), batch([detail(raise)]), { strict: true }), { written: false });
});

t.test('a spec that gives a field a sign lets it decrease', async (t) => {
  const spec = { contribution: { detail: { rsa1Sign: { type: 'sign', width: 1 } } } };
  const { fix, findings } = await compare(batch([`${detail({ rsa1: 50 })}+`]), batch([`${detail()}+`]), { spec });
  t.same(findings, []);
  t.match(fix, /0000050\.00-\r\n/);
});

t.test('adjustments that RSA would refuse are not written', async (t) => {
  const invalid = await compare(batch(), batch([detail(), detail({ ssn: '666450002' })]));
  t.match(invalid, { written: false, findings: [{ rule: 'ssn-invalid', file: 'new.txt', line: 3 }] });
  const fileOfWages = (wages) => batch([detail({ wages, contribution: 0, reason: '99' })]);
  t.match(await compare(fileOfWages(9e6), fileOfWages(-9e6)), {
    written: false,
    findings: [{ rule: 'field-overflow' }],
  });
});

t.test('a file that cannot be read whole is not compared', async (t) => {
  const whole = batch([detail(), detail({ ssn: BOB })]);
  const report = await compare(whole, whole.split('\r\n').slice(0, 2).join('\r\n'));
  t.same([places(report), report.listing, report.fix, report.members], [['footer-missing@2'], '', '', undefined]);
});

t.test('enrollments match by their key', async (t) => {
  const older = enrollmentFile([`${enrolled({ first: 'JUNÉ' })}12 ELM`, enrolled({ ssn: BOB })]);
  const newer = enrollmentFile([enrolled({ ssn: BOB, begin: '08012016' }), `${enrolled({ end: '05312018' })}9 OAK`]);
  const { listing, members } = await compare(older, newer, { adjustments: undefined });
  t.has(members, { changed: 2 });
  t.match(listing, /^ {2}- TEACH regular 2015-08-01.*\n.*\n {2}\+ TEACH regular 2016-08-01/m);
  t.match(listing, /enrollmentEnd blank -> 2018-05-31\n +firstName .* -> JUNE\n +tail differs/);
  t.notMatch(listing, /ELM|OAK/);
  await t.rejects(compare(older, newer), /Adjustments are for Contribution files/);
  await t.rejects(compare(batch(), newer), /cannot be compared/);
});

t.test('the command', async (t) => {
  const newer = essFile(batch([detail({ wages: 4100, contribution: 307.5 })]), batch([detail()], { employer: 'EABC' }));
  const { run, read, path, write } = job(t, { 'sent/old.txt': batch(), 'new.txt': newer });
  t.match(run('diff sent -', { input: `${batch()}\r\n` }), { status: 0, stdout: /^$/, stderr: /1 same/ });
  const changed = run('diff sent new.txt --adjustments fix.txt');
  t.match(changed, { status: 1, stdout: /changed/, stderr: /wages \+4,100\.00.*2 details in 2 batches/s });
  t.equal(run('diff sent new.txt --adjustments -').stdout, read('fix.txt'));
  write({ 'sent/fix.txt': read('fix.txt') });
  t.match(run('diff sent new.txt --adjustments fix.txt'), { status: 0, stderr: /fix.txt is from before/ });
  t.equal(run('diff new.txt new.txt --adjustments none.txt').status, 0);
  t.notOk(existsSync(path('none.txt')));
  t.equal(run('diff sent new.txt --adjustments new.txt').status, 2);
  t.equal(run('diff sent').status, 2);
  t.equal(run('diff sent absent.txt').status, 3);
});
