const { existsSync, readdirSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { check, convert, learnSpec } = require('rsa-ess');
const { enrollmentFile } = require('../support/ess.js');
const { call, job } = require('../support/run.js');
const { USUAL, accepted, draftOf, members, widthsOf } = require('./support.js');

const learn = (file, options) => draftOf(learnSpec, file, options);
const rewritten = async (file, spec) => (await call(convert, { 'accepted.txt': file }, { config: {}, spec })).text;
const money = (width) => ({ rateOfPay: width, wages: width, contribution: width, excessWages: width, rsa1: width });
const units = (width) => ({ actualUnits: width, fullTimeUnits: width });

/** With a decrease, a second reason and a member who has only a PID. */
function varied(count = 12, seed = 1) {
  const rows = members(count, seed);
  Object.assign(rows[1], { wages: -rows[1].wages, contribution: -rows[1].contribution, reason: '03' });
  Object.assign(rows.at(-1), { ssn: '', pid: '104729' });
  return rows;
}

const STYLES = {
  'the built-in layout': {},
  'wider fields': { widths: { group: 10, pid: 12, ...money(13), ...units(8) } },
  'narrower fields': { widths: { group: 5, pid: 6, ...money(8) } },
  'a width for each amount': {
    widths: { rateOfPay: 8, wages: 12, contribution: 9, excessWages: 11, actualUnits: 7, rsa1: 7 },
  },
  'implied decimals': { point: false, widths: { ...money(9), ...units(5) } },
  'spaces before amounts': { pad: ' ', widths: money(11) },
  'implied decimals after spaces': { point: false, pad: ' ' },
  'I and D as flags': { flags: 'ID' },
  'a blank as the increase flag': { flags: ' -' },
  'digits as flags': { flags: '01' },
  'LF line ends': { lineEnd: '\n' },
  'CR line ends': { lineEnd: '\r' },
  'no RSA-1': { widths: { rsa1: 0 } },
  'a footer without the frequency': { footer: ['TXYZ'] },
  'another format version': { header: ['C02', 'EABC', '09292017', '04', '01'] },
  'pipes and zeros': { delimiter: '|', widths: money(9) },
  'commas and no padding': { delimiter: ',', pad: ' ' },
  tabs: { delimiter: '\t', pad: ' ', point: false },
};

for (const [name, style] of Object.entries(STYLES)) {
  t.test(name, async (t) => {
    const file = accepted(varied(), style);
    const { data, text } = await learn(file);
    const wanted = Object.entries({ ...USUAL, ...style.widths }).filter(([, width]) => width > 0);
    t.same(widthsOf(data.contribution.detail), Object.fromEntries(wanted));
    t.equal([data.format.increase.value, data.format.decrease.value].join(''), style.flags ?? '+-');
    t.equal(await rewritten(file, data), file);
    t.notMatch(text, /\d{9}|104729/, 'no SSN and no PID');
  });
}

t.test('random widths come back as the same bytes', async (t) => {
  const between = (min, max) => fc.integer({ min, max });
  const widths = fc.record({
    group: between(5, 12),
    positionStatus: between(2, 4),
    ssn: between(9, 11),
    pid: between(6, 13),
    periodBegin: between(8, 10),
    periodEnd: between(8, 10),
    summer: between(1, 2),
    reason: between(2, 4),
    rateOfPay: between(7, 13),
    rateType: between(2, 3),
    wages: between(7, 13),
    contribution: between(6, 13),
    excessWages: between(6, 13),
    unitType: between(2, 3),
    actualUnits: between(6, 9),
    fullTimeUnits: between(6, 9),
    rsa1: between(6, 13),
    extra: fc.constantFrom(0, 0, 8, 11),
  });
  const style = fc.record({
    widths,
    point: fc.boolean(),
    pad: fc.constantFrom('0', ' '),
    flags: fc.constantFrom('+-', 'ID'),
    lineEnd: fc.constantFrom('\r\n', '\n'),
  });
  const property = fc.asyncProperty(style, between(1, 9), between(1, 1e6), async (drawn, count, seed) => {
    const rows = count > 2 ? varied(count, seed) : members(count, seed);
    const file = accepted(rows, drawn);
    const { data } = await learn(file);
    const report = await call(convert, { 'accepted.txt': file }, { config: {}, spec: data });
    // The bytes could agree even if the amounts had been cut at the wrong columns.
    const cents = (name) => (rows.reduce((sum, row) => sum + row[name], 0) / 100).toFixed(2);
    return (
      report.text === file &&
      report.totals.wages === cents('wages') &&
      report.totals.contribution === cents('contribution')
    );
  });
  await t.resolves(fc.assert(property, { seed: 4, numRuns: 60 }));
});

t.test('one detail is enough, and what it leaves open is said', async (t) => {
  const { data, said } = await learn(accepted(members(1), { widths: { pid: 10, ...money(9) } }));
  t.same(widthsOf(data.contribution.detail), { ...USUAL, pid: 10, ...money(9) });
  t.match(data.format, { increase: { mark: 'user' }, decrease: { mark: 'assumed' } });
  t.match(data.contribution.detail, { ssn: { mark: 'confirmed' }, wages: { mark: 'user' } });
  t.equal(data.enrollment.detail.pid.mark, 'assumed');
  t.match(said, /no decrease.*No record has a PID/s);
});

t.test('columns that the digits do not settle are marked assumed', async (t) => {
  const rows = members(1).map((row) => ({ ...row, rsa1: 0 }));
  const { data, said } = await learn(
    accepted(rows, { point: false, widths: { actualUnits: 5, fullTimeUnits: 7, rsa1: 8 } }),
  );
  t.equal(data.contribution.detail.rsa1.mark, 'assumed');
  t.match(said, /Not settled.*rsa1/);
});

t.test('a further amount becomes a field', async (t) => {
  for (const point of [true, false]) {
    const zeros = await learn(accepted(members(5), { point, widths: { extra: 10 } }));
    t.match(zeros.data.contribution.detail.extraAmount1, { columns: '116-125', type: 'amount', default: 0 });
  }
  const file = accepted(
    members(5).map((row) => ({ ...row, extra: 1250 })),
    { widths: { extra: 10 } },
  );
  const { data } = await learn(file);
  t.equal(data.contribution.detail.extraAmount1.default, undefined, 'money that is in use gets no default');
  t.equal(await rewritten(file, data), file);
});

t.test('blank amounts, filler and members with only PIDs', async (t) => {
  const rows = members(4).map((row, index) => ({ ...row, ssn: '', pid: `10472${index}`, rsa1: index ? '' : 2500 }));
  const { data } = await learn(accepted(rows).replaceAll('\r\n', '     \r\n'));
  t.same(widthsOf(data.contribution.detail), { ...USUAL, filler: 5 });
  t.equal(data.contribution.detail.rsa1.required, false);
});

t.test('records filled to one length', async (t) => {
  const lines = accepted(members(3)).split('\r\n');
  const file = lines.map((line) => line.padEnd(120)).join('\r\n');
  t.equal(await rewritten(file, (await learn(file)).data), file);
});

t.test('codes are proposed from several batches, which need not be in our order', async (t) => {
  const fortnight = { periodBegin: '09032017', periodEnd: '09162017', reason: '10' };
  const rows = members(4)
    .map((row) => ({ ...row, ...fortnight }))
    .reverse();
  rows[0].reason = '17';
  const file = [
    accepted(
      members(2, 2).map((row) => ({ ...row, reason: '10' })),
      { header: ['C01', 'TXYZ', '09292017', '12', '00'] },
    ),
    accepted(rows, { header: ['C01', 'TXYZ', '09222017', '04', '00'] }),
  ].join('\r\n');
  const { data, said } = await learn(file);
  t.match(data.codes, {
    frequency: { monthly: { code: '12', mark: 'user' }, biweekly: { code: '04', mark: 'user' } },
    reason: { regular: { code: '10', mark: 'assumed' }, 'unnamed-17': { code: '17' } },
    context: { scheduled: { code: '00' } },
  });
  t.match(said, /Not settled: the meaning of reason 17/);
  t.same((await call(check, { 'a.txt': file }, { config: {}, spec: data, strict: true })).findings, []);
});

t.test('codes of one and of three characters', async (t) => {
  const rows = members(5).map((row) => ({ ...row, positionStatus: '001', reason: '7' }));
  const file = accepted(rows, {
    widths: { positionStatus: 3, reason: 1 },
    pad: ' ',
    header: ['C01', 'TXYZ', '09292017', 'M', '1'],
  });
  const { data, said } = await learn(file);
  t.match(data.codes, {
    positionStatus: { regular: { code: '001' } },
    frequency: { monthly: { code: 'M' } },
    reason: { regular: { code: '7' } },
  });
  t.match(said, /no code is left for: non-pensionable/);
  t.equal(await rewritten(file, data), file);
});

t.test('a rare record far into a file still counts', async (t) => {
  const rows = members(4000);
  Object.assign(rows[3990], { wages: -100, contribution: 0 });
  const { data, said } = await learn(accepted(rows, { flags: 'AR' }));
  t.equal(data.format.decrease.value, 'R');
  t.match(said, /4,002 records/);
});

t.test('a file saved again by an editor is learned, with a note', async (t) => {
  const { said } = await learn(Buffer.from(`\ufeff${accepted(members(3))}\r\n`, 'utf16le'));
  t.match(said, /byte order mark.*utf-16le.*line end after the last footer/);
});

t.test('what cannot be written back is refused at its line', async (t) => {
  const lines = accepted(members(6)).split('\r\n');
  const changed = (index, change) => lines.with(index, change(lines[index])).join('\r\n');
  for (const [file, message] of [
    ['', /has no header/],
    [lines.join(''), /single line/],
    [enrollmentFile(), /Enrollment file.*spec import/],
    ['SSN,Wages\n', /:1: This is not a Contribution file/],
    [lines.slice(0, -1).join('\r\n'), /no footer/],
    [changed(3, (line) => `${line} `), /:4: The detail has 116 characters/],
    [changed(4, (line) => line.replace('09302017', '09312017')), /:5: No columns of this detail can be its periodEnd/],
    [changed(2, (line) => line.replace('+0000000.00', '-0000000.00')), /:3: .*differs in excessWagesSign/],
    [changed(7, () => 'FTXYZ02'), /:8: .*footer's frequency/],
    [changed(7, (line) => `${line}0000000006`), /:8: /],
  ])
    await t.rejects(learn(file), { code: 'RSA_ESS_DATA', message });
});

t.test('the command', async (t) => {
  const file = accepted(members(3), { widths: money(9) });
  const here = job(t, { 'accepted.txt': file, 'bad.txt': file.replace('FTXYZ', 'FTABC') });
  const piped = here.run('spec learn --temp-dir .', { input: file });
  t.match(piped, { status: 0, stdout: /^# An rsa-ess spec/, stderr: /^- Learned from stdin/ });
  t.match(here.run('spec learn accepted.txt -o accepted.txt'), { status: 2, stderr: /both an input and an output/ });
  t.equal(here.read('accepted.txt'), file);
  t.equal(here.run('spec learn bad.txt -o ours.yaml').status, 1);
  t.notOk(existsSync(here.path('ours.yaml')));
  t.equal(here.run('spec learn missing.txt').status, 3);
  t.same(readdirSync(here.folder).sort(), ['accepted.txt', 'bad.txt', 'rsa-ess.yaml']);
});

t.test('a signal stops it', async (t) => {
  await t.rejects(learn(accepted(members(3)), { signal: AbortSignal.abort() }), { name: 'AbortError' });
});
