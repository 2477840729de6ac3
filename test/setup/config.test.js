const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { parse, stringify } = require('yaml');
const { fromJSONSchema } = require('zod');
const { convert, showSpec } = require('rsa-ess');
const { ANN, CONFIG, TITLES, batch, cra, row, table } = require('../support/ess.js');
const { ROOT, call, job, places } = require('../support/run.js');

const PAY = { 'pay.csv': table('SSN,Wages,Rate of Pay', `${ANN},4000,4000`) };
const joined = (config, name = 'TXYZ1709.txt', record = cra()) =>
  call(convert, { [name]: record }, { config, payroll: PAY });
const changed = (changes, ...rest) => joined({ ...CONFIG, ...changes }, ...rest);
const tabled = (changes, ...rows) =>
  call(convert, { 'all.csv': table(...rows) }, { config: { ...CONFIG, ...changes } });
const saved = (t, content) => job(t, { 'ours.yaml': content }).path('ours.yaml');
const YAML = `# Caf\u00e9 payroll\n${stringify(CONFIG)}`;

t.test('YAML and JSON, as editors save them', async (t) => {
  for (const [name, content] of Object.entries({
    YAML,
    JSON: JSON.stringify(CONFIG, undefined, '\t'),
    'a byte order mark and CR LF': `\ufeff${YAML.replaceAll('\n', '\r\n')}\x1a`,
    'UTF-16': Buffer.from(`\ufeff${YAML}`, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\ufeff${YAML}`, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(YAML, 'latin1'),
    'no-break spaces': YAML.replaceAll('  ', '\u00a0\u00a0'),
    'a Markdown fence': `\`\`\`yaml\n${YAML}\`\`\`\n`,
    'an exponent': YAML.replace('7.5', '7.5e0'),
    'empty sections': `${YAML}headers:\nvalues:\n  reason:\nrules:\nemployers:\n`,
  }))
    t.equal((await joined(saved(t, content))).text, batch(), name);
});

t.test('a code keeps its zeros without quotes', async (t) => {
  const yaml = `${stringify({ ...CONFIG, groups: undefined, defaults: undefined })}groups: { 010: 007 }\ndefaults: { positionStatus: 03, unitType: 02, rateType: 02 }\n`;
  t.match((await joined(saved(t, yaml))).text, /\nD007 {4}03/);
});

t.test('a pattern longer than any file name is refused by its key', (t) =>
  t.rejects(changed({ cra: { ...CONFIG.cra, fileName: `{yymm}{unit}${'-'.repeat(70_000)}` } }), {
    code: 'RSA_ESS_USAGE',
    message: /cra\.fileName/,
  }),
);

t.test('recurring schedules', async (t) => {
  const monthly = (more) => ({ every: 'month', ...more });
  for (const [schedule, payDate, period, frequency = 'monthly'] of [
    [monthly({ day: 'last-weekday' }), '2017-09-29', '0901201709302017'],
    [monthly({ day: 'last' }), '2020-02-29', '0201202002292020'],
    [monthly({ day: 31 }), '2017-02-28', '0201201702282017'],
    [monthly({ day: 1, weekend: 'before', monthsBehind: 1 }), '2017-09-29', '0901201709302017'],
    [monthly({ day: 30, weekend: 'after' }), '2017-10-02', '0901201709302017'],
    [monthly({ day: 25, period: '21-20' }), '2017-01-25', '1221201601202017'],
    [
      [monthly({ day: 15, period: '1-15' }), monthly({ day: 'last', period: '16-last' })],
      '2017-09-30',
      '0916201709302017',
      'semimonthly',
    ],
    [{ every: '14 days', payDate: '2017-01-13', begin: '2016-12-25' }, '2017-09-22', '0903201709162017', 'biweekly'],
    [{ every: '2 weeks', payDate: '1/13/2017', begin: '12/25/2016' }, '2017-09-22', '0903201709162017', 'biweekly'],
    [
      { every: 'week', payDate: '2017-01-06', begin: '2016-12-26', end: '2016-12-30' },
      '2017-01-13',
      '0102201701062017',
      'weekly',
    ],
    [
      [monthly({ day: 25 }), { payDate: '2017-12-22', begin: '2017-12-01', end: '2017-12-31' }],
      '2017-12-22',
      '1201201712312017',
    ],
  ]) {
    const { text, findings } = await tabled({ schedule, frequency }, TITLES, row({ payDate, units: 40 }));
    t.same([text.split('\n')[1]?.slice(27, 43), findings], [period, []], JSON.stringify(schedule));
  }
  for (const bounds of [{ until: '2017-08-31' }, { from: '2017-10-01' }])
    t.notOk((await changed({ schedule: monthly({ day: 15, ...bounds }) })).ok, JSON.stringify(bounds));
});

t.test('a listed period without a frequency replaces the recurring one', async (t) => {
  const schedule = [
    { every: '14 days', payDate: '2017-01-13', begin: '2016-12-25' },
    { payDate: '2017-09-21', begin: '2017-09-03', end: '2017-09-16' },
  ];
  const paidOn = (payDate) =>
    tabled({ schedule, frequency: undefined }, `${TITLES},Frequency`, `${row({ payDate, units: 80 })},biweekly`);
  t.match(await paidOn('2017-09-21'), { ok: true, text: /0903201709162017/ });
  t.notOk((await paidOn('2017-09-22')).ok, 'the date that the holiday moved is no pay date');
});

t.test('each key takes effect', async (t) => {
  t.match((await changed({ plan: 'ers' }, 'XYZ1709.dat')).text, /^HC01EXYZ/);
  t.equal(
    (await changed({ cra: { ...CONFIG.cra, fileName: '{yyyy}-{mm} {unit}*.txt' } }, '2017-09 XYZ final.txt')).text,
    batch(),
  );
  t.equal((await changed({ cra: { ...CONFIG.cra, recordLength: 60 } }, undefined, cra().trimEnd())).text, batch());
  t.same(places(await changed({ groups: { 10: { group: '' } } })), ['group-unmapped@1']);
  t.same(places(await changed({ groups: { 10: { group: 'TEACH', rate: [6, '7.5%'] } } })), []);
  const off = cra({ contribution: '000030010' });
  t.same(places(await changed({}, undefined, off)), ['contribution-rate@1']);
  t.same(places(await changed({ rateTolerance: 0.1 }, undefined, off)), []);
  t.same(places(await changed({ rules: { 'contribution-rate': 'off' } }, undefined, off)), []);
  t.notOk((await changed({ rules: { 'contribution-rate': 'error' } }, undefined, off)).ok);
  const own = { headers: { wages: 'Gross', reason: 'Kind' }, values: { reason: { OT: 'overtime' } } };
  t.match((await tabled(own, `${TITLES.replace('Wages', 'gross')},Kind`, `${row()},ot`)).text, /093020170010004000/);
  const high = [TITLES, row({ wages: 300000, contribution: 22500 })];
  t.equal((await tabled({}, ...high)).totals.excessWages, '35000.00');
  t.equal(
    (await tabled({ irsExempt: saved(t, 'SSN\n421-55-0107 # since 1990\n') }, ...high)).totals.excessWages,
    '0.00',
  );
});

t.test('an employer overrides single keys and keeps the rest', async (t) => {
  const employers = { EABC: { frequency: 'biweekly', groups: { 10: 'GENERAL' }, defaults: { unitType: 'days' } } };
  const { text } = await tabled({ employers }, TITLES, row(), row({ employer: 'EABC', payDate: '2017-09-22' }));
  t.ok(text.startsWith(batch()));
  t.match(text, /HC01EABC092220170201\r\nDGENERAL01.*0903201709162017.*\.0000160\.00/);
});

t.test('a mistake names its key and line', async (t) => {
  for (const [yaml, message] of [
    ['plan: TRS\nfrequncy: monthly', /ours.yaml:2: frequncy is not a known key. Did you mean frequency\?/],
    ['{\n"plan": "TRS",\n"grups": {}\n}', /:3: grups .*groups\?/],
    ['plan: ABC\nrateTolerance: x', /:1: plan must be ERS.*\n.*:2: rateTolerance must be a number/],
    ['plan: TRS\nfrequency: monthly\nplan: ERS', /:3: plan is given twice/],
    ['cra:\n\tcolumns: {}', /:2: this is not valid YAML/],
    ['- plan', /the file must be a set of keys/],
    ['frequency: monthy', /:1: frequency .*monthly/],
    ['cra:\n  columns:\n    ssn: 1-9\n    contribtion: 10-18', /:4: cra.columns.contribtion .*contribution\?/],
    ['cra:\n  columns:\n    ssn: 1-9\n    wages: 9-18', /:4: cra.columns.wages \(9-18\) overlaps ssn/],
    ['cra:\n  columns: { ssn: 9-1 }', /:2: cra.columns.ssn must be columns/],
    ['cra:\n  fileName: "{yy}{yy}.txt"', /:2: cra.fileName has \{yy\} twice/],
    ['cra:\n  fileName: "{month}.txt"', /:2: cra.fileName may use only/],
    [
      'schedule:\n  - { payDate: 2017-09-31, begin: 2017-09-01, end: 2017-09-30 }',
      /:2: schedule.0.payDate must be a date/,
    ],
    ['schedule:\n  - { payDate: 2017-09-29, begin: 2017-09-01 }', /:2: schedule.0.end is missing/],
    ['schedule:\n  - { payDate: 2017-09-29, begin: 2017-09-30, end: 2017-09-01 }', /schedule.0.end is before begin/],
    ['schedule: { every: month, day: 32 }', /schedule.day must be 1 to 31/],
    ['schedule: { every: month, day: 1, period: 0-40 }', /schedule.period must be days/],
    ['schedule: { every: 14, payDate: 2017-09-29, begin: 2017-09-01, until: 2016-01-01 }', /schedule.until is before/],
    ['groups:\n  10: { group: A, rate: 0.075 }', /:2: groups.10.rate is a percentage/],
    ['groups:\n  10: { grop: A }', /groups.10.grop .*group\?/],
    ['groups:\n  1: A\n  01: B', /:3: groups.01 repeats/],
    ['defaults:\n  wages: 100', /:2: defaults.wages cannot have a default/],
    ['values:\n  reason:\n    OT: overtim', /:3: values.reason.OT .*overtime/],
    ['rules:\n  ssn-invalid: maybe', /:2: rules.ssn-invalid must be one of error, warning, off/],
    ['rules:\n  irs-limt: off', /Did you mean irs-limit/],
    ['employers:\n  XYZ: {}', /:2: employers.XYZ must be an employer code/],
    ['employers:\n  TXYZ:\n    defaults:\n      unitType: weeks', /:4: employers.TXYZ.defaults.unitType/],
    ['#'.repeat(2 ** 20 + 1), /limit-exceeded/],
    ['['.repeat(20_000), /not valid YAML/],
    [
      `a: &a [x, x]\n${[...'bcdefghijk'].map((name, at) => `${name}: &${name} [${`*${'abcdefghijk'[at]},`.repeat(9)}]`).join('\n')}`,
      /not valid YAML/,
    ],
  ])
    await t.rejects(joined(saved(t, yaml)), { code: 'RSA_ESS_USAGE', message });
});

t.test("the manual's examples load", async (t) => {
  for (const [page, option] of Object.entries({ 'configuration.md': 'config', 'formats.md': 'spec' })) {
    const examples = [...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/```yaml\n([^`]*)```/g)];
    t.ok(examples.length > 0);
    for (const [, yaml] of examples) await t.resolves(showSpec({ [option]: saved(t, yaml) }));
  }
});

t.test('the JSON Schemas take our own files, refuse a wrong key, and describe each key', async (t) => {
  const samples = {
    config: [CONFIG, parse(readFileSync(join(ROOT, 'examples', 'job', 'rsa-ess.yaml'), 'utf8'))],
    spec: [parse((await showSpec()).text)],
  };
  for (const [name, files] of Object.entries(samples)) {
    const json = require(`rsa-ess/${name}.schema.json`);
    const schema = fromJSONSchema(json);
    for (const file of files) t.equal(schema.safeParse(file).error, undefined);
    t.notOk(schema.safeParse({ ...files[0], wrong: 1 }).success);
    t.same(
      Object.keys(json.properties).filter((key) => !json.properties[key].description),
      [],
    );
  }
});
