const t = require('tap');
const { parse } = require('yaml');
const { check, convert, showSpec } = require('rsa-ess');
const { BOB, TITLES, batch, row, table } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');

const ROWS = table(TITLES, row());
const run = (spec, rows = ROWS) => call(convert, { 'all.csv': rows }, { spec });
const detailOf = async (spec, rows) => (await run(spec, rows)).text.split(/\r?\n/)[1];
const inDetail = (detail) => ({ contribution: { detail } });
const SPLIT = inDetail({
  rsa1: null,
  rsa1PreTax: { width: 8, type: 'amount', default: 0 },
  rsa1PostTax: { width: 8, type: 'amount', title: 'Roth', default: 0 },
});

const CHANGES = {
  'a width moves the later fields': [inDetail({ pid: { width: 10 } }), /^DTEACH {2}01421550107 {10}09012017/],
  'columns change the order': [
    inDetail({ group: { columns: '4-10' }, positionStatus: { columns: '2-3' }, ssn: { columns: '11-19' } }),
    /^D01TEACH {2}421550107/,
  ],
  'spaces before amounts': [{ format: { pad: 'space' } }, /\+ {3}4000\.00\+ {4}300\.00\+ {6}0\.00/],
  'text on the right': [{ format: { align: 'right' } }, /^D {2}TEACH01/],
  'implied decimals': [{ format: { decimals: 'implied' } }, /\+0000400000\+0000030000/],
  'implied decimals in one field': [inDetail({ actualUnits: { decimals: 'implied' } }), /02016000160\.00/],
  'sign flags': [{ format: { increase: 'I', decrease: { value: 'D', mark: 'assumed' } } }, /I0004000\.00I/],
  codes: [{ codes: { rateType: { 'per-period': '07' }, reason: { regular: { code: '10' } } } }, /0100004000\.0007\+/],
  'a delimiter': [
    { format: { delimiter: '|', pad: 'space' } },
    /^D\|TEACH\|01\|421550107\|\|09012017\|.*\|\+\|4000\.00\|/,
  ],
  'filler and a constant': [
    inDetail({ spare: { type: 'filler', width: 3 }, site: { type: 'text', width: 4, default: 'HQ' } }),
    /0\.00 {3}HQ {2}$/,
  ],
  'RSA-1 in two': [SPLIT, /160\.0000000\.0000000\.00$/],
};

for (const [name, [spec, wanted]] of Object.entries(CHANGES)) {
  t.test(name, async (t) => {
    const { text } = await run(spec);
    t.match(text.split('\r\n')[1], wanted);
    t.same(places(await call(check, { 'ess.txt': text }, { spec, strict: true })), []);
    const shown = await showSpec({ spec });
    const path = job(t, { 'ours.yaml': shown.text }).path('ours.yaml');
    t.equal((await run(path)).text, text, 'spec show keeps the change');
    t.equal((await showSpec({ spec: path })).text, shown.text);
  });
}

t.test('line ends, the version, and a field of the header', async (t) => {
  const spec = {
    format: { lineEnd: 'lf' },
    contribution: {
      formatVersion: { value: 'C02' },
      header: { sender: { type: 'text', width: 5, default: 'ACME' } },
      footer: { frequency: null },
    },
  };
  const { text } = await run(spec);
  t.match(text, /^HC02TXYZ092920170401ACME \nD.*\nFTXYZ$/);
  t.equal((await run(spec, text)).text, text);
});

t.test('a decrease takes its flag', async (t) => {
  t.match(
    await detailOf(
      { format: { increase: ' ', decrease: 'D' } },
      table(TITLES, row({ wages: -400, contribution: -30 })),
    ),
    /D0000400\.00D0000030\.00 0000000\.00/,
  );
});

t.test('a split RSA-1 is filled by name or title, adds up, and cannot vanish', async (t) => {
  t.match(
    await detailOf(SPLIT, table(`${TITLES},RSA-1 Pre-Tax,Roth`, `${row()},50,25`, `${row()},10,`)),
    /00060\.0000025\.00$/,
  );
  t.match(await run(SPLIT, table(`${TITLES},RSA-1`, `${row()},50`)), { ok: false, findings: [{ field: 'rsa1' }] });
});

t.test('a value too wide for a narrower field is never cut', async (t) => {
  t.same(places(await run(inDetail({ wages: { width: 6 } }))), ['field-overflow@2']);
});

t.test('rates, limits and the fiscal year', async (t) => {
  const support = table(TITLES, row({ ssn: BOB, classification: '20', contribution: 360 }));
  t.same(places(await run({}, support)), ['contribution-rate@2']);
  t.same(places(await run({ rates: [{ plan: 'TRS', percent: [9], from: '2017-01-01' }] }, support)), []);
  const months = table(TITLES, row(), row({ payDate: '2017-10-31' }));
  const irsLimits = { 2017: 5000, 2018: '$5,000' };
  t.equal((await run({ irsLimits }, months)).totals.excessWages, '0.00', 'October starts a year');
  t.equal((await run({ irsLimits, fiscalYear: { firstMonth: 7 } }, months)).totals.excessWages, '3000.00');
});

t.test('only what a spec states is marked user', async (t) => {
  const spec = { format: { pad: 'space' }, ...inDetail({ group: { width: 8 }, wages: { title: 'Gross' } }) };
  t.match(parse((await showSpec({ spec })).text), {
    format: { pad: { mark: 'user' }, lineEnd: { mark: 'assumed' } },
    contribution: {
      detail: {
        recordType: { mark: 'confirmed' },
        group: { mark: 'user' },
        ssn: { columns: '12-20', mark: 'assumed' },
        wages: { mark: 'assumed' },
      },
    },
  });
});

t.test('mistakes are refused by name', async (t) => {
  for (const [spec, message] of [
    [inDetail({ pid: { columns: '19-27' } }), /pid \(columns 19-27\) overlaps ssn/],
    [inDetail({ pid: { columns: '22-27' } }), /pid leaves columns 20-21 after ssn/],
    [inDetail({ wages: null }), /wages is missing/],
    [inDetail({ rsa: null }), /rsa is not a known key. Did you mean rsa1/],
    [inDetail({ wagse: { width: 9 } }), /wagse .*did you mean wages/],
    [inDetail({ bonus: { type: 'amount' } }), /bonus needs columns or a width/],
    [inDetail({ ssn: { width: 8 } }), /ssn is 8 wide/],
    [inDetail({ wages: { type: 'text' } }), /wages is a built-in field/],
    [inDetail({ wages: { default: 100 } }), /wages cannot have a default/],
    [inDetail({ groupSign: { type: 'sign', width: 1 } }), /groupSign is a sign flag/],
    [inDetail({ toString: { type: 'text', width: 1 } }), /toString is a reserved name/],
    [inDetail({ bonus: { type: 'amount', width: 8, default: 'lots' } }), /default for bonus/],
    [{ format: { increase: '-' } }, /decrease must differ/],
    [{ format: { delimiter: '.' } }, /delimiter must be a character that values do not hold/],
    [{ format: { pad: 'zeros' } }, /format.pad must be one of zero, space/],
    [{ codes: { reason: { regular: '10', bonus: '10' } } }, /bonus has the same code as regular/],
    [{ codes: { reasons: { regular: '10' } } }, /Did you mean reason\?/],
    [
      { rates: [{ plan: 'TRS', percent: [7], from: '2018-01-01', until: '2017-01-01' }] },
      /rates.0.until is before from/,
    ],
    [job(t, { 'empty.yaml': '' }).path('empty.yaml'), /the file is empty/],
    [{ version: 2 }, /needs a later rsa-ess/],
  ])
    await t.rejects(run(spec), { code: 'RSA_ESS_USAGE', message });
});

t.test('the configuration names a spec beside itself, and --spec comes first', async (t) => {
  const here = job(t, {
    'all.csv': ROWS,
    'setup/lf.yaml': 'format:\n  lineEnd: lf\ncodes:\n',
    'bad.yaml': 'contribution:\n  detail:\n    pid: { columns: 19-27 }\n',
  });
  here.write({ 'setup/ours.json': JSON.stringify({ ...JSON.parse(here.read('rsa-ess.yaml')), spec: 'lf.yaml' }) });
  t.equal(here.run('convert all.csv -c setup/ours.json').stdout, batch().replaceAll('\r', ''));
  t.match(here.run('convert all.csv -c setup/ours.json --spec bad.yaml'), {
    status: 2,
    stderr: /bad.yaml:3: contribution.detail.pid/,
  });
  t.match(here.run('spec show -c setup/ours.json'), {
    stdout: /lineEnd: \{ value: lf, mark: user \}/,
    stderr: /assumed values/,
  });
  t.match(here.run('spec show -c setup/ours.json -o setup/lf.yaml'), {
    status: 2,
    stderr: /both an input and an output/,
  });
});
