const t = require('tap');
const { convert, importSpec } = require('rsa-ess');
const { TITLES, row, table } = require('../support/ess.js');
const { call, job } = require('../support/run.js');
const { USUAL, draftOf, widthsOf } = require('./support.js');
const { CONTRIBUTION, ENROLLMENT, pasted } = require('./tables.js');

const read = (text, options) => draftOf(importSpec, text, options);
const { rsa1: _, ...KEPT } = USUAL;
const DETAIL = {
  ...KEPT,
  pid: 10,
  rateOfPay: 9,
  wages: 9,
  contribution: 9,
  excessWages: 9,
  rsa1PreTax: 9,
  rsa1PostTax: 9,
};

/** A title on as many lines as a narrow cell gives it. */
const wrapped = (title) => title.match(/\S.{0,21}(?= |$)/g);
const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const isKnownLong = ({ title }) => title.length > 22 && !title.startsWith('RSA-1');

const FORMS = {
  tabs: undefined,
  spaces: (r) => `${r.title} ${r.need} ${r.from} ${r.to} ${r.length} ${r.remark}`,
  'numbered rows with types': (r) =>
    `${r.number}.  ${r.title}*   ${r.need}   Alphanumeric   ${r.from}   ${r.to}   ${r.length}  ${r.remark}`,
  'CSV with line breaks in cells': (r) =>
    [
      r.number,
      quoted(wrapped(r.title).join('\n')),
      r.need,
      r.from,
      r.to,
      r.length,
      quoted(`${r.remark}\nMore.`),
    ].join(),
  semicolons: (r) => [r.title, r.need, r.from, r.to, r.length, quoted(r.remark)].join(';'),
  Markdown: (r) => `| ${r.title} | ${r.need} | ${r.from} | ${r.to} | ${r.length} | ${r.remark} |`,
  'the length before the last column': (r) => [r.title, r.from, r.length, r.to, r.need, r.remark].join('\t'),
  'ranges with dashes': (r) =>
    [r.title, r.need, r.length > 1 ? `${r.from}\u2013${r.to}` : r.from, r.length, r.remark].join('\t'),
  'start and length': (r) => [r.title, r.need, r.from, r.length, r.remark].join('\t'),
  'first and last column': (r) => [r.title, r.from, r.to, r.remark].join('\t'),
  'a cell on each line': (r) => [r.title, r.need, r.from, r.to, r.length, r.remark].join('\n'),
  'titles wrapped above': (r) =>
    `${isKnownLong(r) ? wrapped(r.title).join('\n') : r.title} ${r.need} ${r.from} ${r.to} ${r.length} ${r.remark}`,
  'titles wrapped below': (r) => {
    const [first, ...rest] = isKnownLong(r) ? wrapped(r.title) : [r.title];
    return [
      `${first}   ${r.need}   ${r.from}  ${r.to}  ${r.length}  ${r.remark}`,
      ...rest.map((piece) => `${piece}      and so on`),
    ].join('\n');
  },
  'page breaks': (r) => {
    const line = `${r.title}\u00a0${r.need} ${r.from} ${r.to} ${r.length} ${r.remark}`;
    return r.number % 5
      ? line
      : `${line}\nRevised 6/1/2017  Page 3 of 14\n\fDetail Record (continued)\nField Name Required From To Length\n${line}`;
  },
};

for (const [name, lineOf] of Object.entries(FORMS)) {
  t.test(name, async (t) => {
    const { contribution } = (await read(pasted(CONTRIBUTION, lineOf))).data;
    t.same(widthsOf(contribution.detail), DETAIL);
    t.same(widthsOf(contribution.header), { formatVersion: 3, employer: 6, payDate: 8, frequency: 2, context: 2 });
    t.same(widthsOf(contribution.footer), { employer: 6, frequency: 2 });
    t.notMatch(JSON.stringify(contribution), /assumed/);
  });
}

t.test('the remarks give codes, flags and the version, and the spec converts', async (t) => {
  const { data } = await read(pasted(CONTRIBUTION));
  t.match(data.codes.reason, {
    regular: { code: '00', mark: 'user' },
    longevity: { code: '05' },
    'non-pensionable-overtime': { code: '98' },
  });
  const { text } = await call(
    convert,
    { 'all.csv': table(`${TITLES},RSA-1 Post-Tax Contribution`, `${row()},12.50`) },
    { spec: data },
  );
  t.match(text, /^HC02TXYZ {2}092920171401\r\nD.*I004000\.00I000300\.00.*000000\.00000012\.50\r\nFTXYZ {2}14$/);
});

t.test('an Enrollment table, with rows that are new to us', async (t) => {
  const { data, said } = await read(pasted(ENROLLMENT));
  t.match(data.enrollment.detail, {
    scheduledUnits: { columns: '56-61', mark: 'assumed' },
    scheduledFullTimeUnits: { columns: '62-67' },
    firstName: { columns: '70-89' },
    loaDate: { mark: 'user' },
    dateOfBirth: { type: 'date', required: true, title: 'Date of Birth', mark: 'user' },
    addressLine1: { type: 'text', columns: '123-152', required: false },
    filler: { type: 'filler' },
    tier: null,
  });
  t.match(said, /is taken for scheduledUnits.*New fields.*dateOfBirth \(date\).*no row for .*tier/s);
  t.equal(data.contribution.detail.wages.mark, 'assumed');
});

t.test('both files, in one paste or one after the other', async (t) => {
  const together = await read(pasted(ENROLLMENT) + pasted(CONTRIBUTION));
  const inTurn = await read(pasted(CONTRIBUTION), { spec: (await read(pasted(ENROLLMENT))).data });
  t.same(inTurn.data, together.data);
  t.match(together.data, {
    enrollment: { footer: { employer: { columns: '2-5' } } },
    contribution: { footer: { employer: { columns: '2-7' } } },
  });
});

t.test('a detail record alone leaves the others as they were', async (t) => {
  const { data, said } = await read(pasted({ Detail: CONTRIBUTION.Detail }));
  t.equal(data.contribution.header.employer.mark, 'assumed');
  t.match(said, /no contribution header or footer/);
});

t.test('a length that disagrees with its columns is noted', async (t) => {
  const { data, said } = await read(pasted(CONTRIBUTION).replace('20\t29\t10', '20\t29\t8'));
  t.match(data.contribution.detail.pid, { columns: '20-29', mark: 'assumed' });
  t.match(said, /gives pid a length/);
});

t.test('faults are refused by name', async (t) => {
  const whole = pasted(CONTRIBUTION);
  for (const [text, message] of [
    [whole.replace(/^Summer.*\n/m, ''), /no row for summer \("Summer Position"\)/],
    [whole.replace('20\t29\t10', '19\t29\t11'), /:16: pid \(columns 19-29\) overlaps ssn/],
    [whole.replace('20\t29\t10', '20\t27\t8'), /No row has columns 28-29, before periodBegin/],
    [
      whole.replace('Employee Contribution\tRequired\t71', 'Employer Contribution\tRequired\t71'),
      /no row for .*contribution \(/,
    ],
    [pasted({ Footer: [...CONTRIBUTION.Footer, ['Record Count', 6]] }), /footer\.recordCount is not in the header/],
    [pasted({ Footer: ENROLLMENT.Footer }), /Contribution or the Enrollment/],
    ['Dear employer,\n', /No row has a title with its columns/],
    ['x\n'.repeat(2 ** 19 + 1), /limit-exceeded/],
  ])
    await t.rejects(read(text), { code: 'RSA_ESS_DATA', message });
});

t.test('the command', async (t) => {
  const here = job(t, { 'table.txt': Buffer.from(`\ufeff${pasted(CONTRIBUTION)}`, 'utf16le') });
  t.match(here.run('spec import table.txt -o ours.yaml'), { status: 0, stderr: /contribution detail \(22 rows\)/ });
  t.equal(here.run('spec import table.txt --spec ours.yaml -o ours.yaml').status, 2);
});
