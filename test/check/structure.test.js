const fc = require('fast-check');
const t = require('tap');
const { check, convert, enroll } = require('rsa-ess');
const {
  ANN,
  BOB,
  CAL,
  TITLES,
  batch,
  detail,
  enrolled,
  enrollmentFile,
  essFile,
  row,
  table,
} = require('../support/ess.js');
const { call, named, places } = require('../support/run.js');
const { checked, enrolledAs, expectEach, found, overwrite } = require('./support.js');

const GOOD = essFile(
  batch([detail(), detail({ ssn: BOB }), detail({ ssn: CAL })]),
  batch([detail()], { employer: 'EABC' }),
);
const STAFF = enrollmentFile([ANN, BOB, CAL].map((ssn) => enrolled({ ssn })));

const mapLines = (text, change) => text.split('\r\n').flatMap(change).join('\r\n');
/** The file with what `change` makes of one line: a line, or an array of any number. */
const edit = (number, change, text = GOOD) =>
  mapLines(text, (line, index) => (index + 1 === number ? change(line) : line));
const typed = (letter) => (line) => overwrite(line, 1, letter);
const mapDetails = (text, change) => mapLines(text, (line, index) => (line[0] === 'D' ? change(line, index) : line));
const many = (count) => Array.from({ length: count }, (_, index) => detail({ ssn: String(421550001 + index) }));

const ONE_FAULT = {
  'no first header': [edit(1, () => []), 'record-order@1'],
  'no later header': [edit(6, () => []), 'record-order@6'],
  'no first footer': [edit(5, () => []), 'footer-missing@4'],
  'a header twice': [edit(1, (line) => [line, line]), 'footer-missing@1'],
  'a footer twice': [edit(5, (line) => [line, line]), 'record-order@6'],
  'a footer amid its details': [edit(2, (line) => [line, 'FTXYZ04']), 'record-order@4'],
  "another batch's footer": [edit(5, () => 'FEABC02'), 'footer-mismatch@5'],
  'a footer that ends at the employer': [edit(5, () => 'FTXYZ'), 'record-length@5'],
  'a footer with a count': [edit(5, (line) => `${line}000003`), 'record-length@5'],
  'a footer padded to the length of a detail': [edit(5, (line) => line.padEnd(115)), 'record-length@5'],
  'a header padded to the length of a detail': [edit(1, (line) => line.padEnd(115)), 'record-length@1'],
  'a short header': [edit(1, (line) => line.slice(0, -2)), 'record-length@1'],
  'a short detail': [edit(3, (line) => line.slice(0, -1)), 'record-length@3'],
  'a long first detail': [edit(2, (line) => `${line} `), 'record-length@2'],
  "a detail cut to a header's length": [edit(3, (line) => line.slice(0, 20)), 'record-length@3'],
  "a detail cut to a footer's length": [edit(3, (line) => line.slice(0, 7)), 'record-length@3'],
  'a line break within a detail': [edit(3, (line) => [line.slice(0, 80), line.slice(80)]), 'record-length@3'],
  'a tab for spaces': [edit(3, (line) => line.replace(/ {8}/, '\t')), 'encoding@3'],
  'a detail typed H': [edit(3, typed('H')), 'record-order@3'],
  'a detail typed F': [edit(3, typed('F')), 'record-order@3'],
  'a detail typed d': [edit(3, typed('d')), 'record-order@3'],
  'a header typed D': [edit(6, typed('D')), 'record-order@6'],
  'a header typed F': [edit(6, typed('F')), 'record-order@6'],
  'a first header typed D': [edit(1, typed('D')), 'record-order@1'],
  "the other kind's version": [edit(1, (line) => overwrite(line, 2, 'E01')), 'format-version@1'],
  'a footer typed D': [edit(5, typed('D')), 'record-order@5'],
  'a footer typed H': [edit(5, typed('H')), 'record-order@5'],
  'a space before a header': [edit(6, (line) => ` ${line}`), 'record-order@6'],
  'a space before a footer': [edit(5, (line) => ` ${line}`), 'record-order@5'],
  'a byte order mark before a later header': [edit(6, (line) => `\ufeff${line}`), 'record-order@6'],
  'a title above the header': [edit(1, (line) => ['September payroll', line]), 'record-order@1'],
  'a title that starts with H': [edit(1, (line) => ['Hale County', line]), 'record-order@1'],
  "a note of a footer's length": [edit(3, (line) => [line, 'Page 1 ']), 'record-order@4'],
  'a note that starts with F': [edit(3, (line) => [line, 'File total: 3']), 'record-order@4'],
  "a ruler of a detail's length": [edit(3, (line) => [line, '-'.repeat(115)]), 'record-order@4'],
  'blank lines between batches': [edit(5, (line) => [line, '', '  ']), 'record-order@6'],
  'files joined with cat': [GOOD.replace('FTXYZ04\r\n', 'FTXYZ04'), 'record-order@5'],
  'an Enrollment batch among them': [edit(5, (line) => [line, STAFF]), 'format-version@6'],
  'an unknown version': [edit(1, (line) => overwrite(line, 2, 'C02')), 'format-version@1'],
  'a batch without details': [edit(5, (line) => [line, batch([], { employer: 'JABC' })]), 'batch-empty@6'],
};

t.test('one fault gives one finding', async (t) => {
  t.strictSame(await found(GOOD), []);
  for (const [title, [text, finding]] of Object.entries(ONE_FAULT)) t.strictSame(await found(text), [finding], title);
});

t.test('after a fault the checker goes on, in chunks of any size', async (t) => {
  const later = batch([detail({ summer: '1' })], { employer: 'JZZZ' }).replace('300.00', '340.00');
  for (const [title, [text, finding]] of Object.entries(ONE_FAULT)) {
    const report = await check(named('f.txt', essFile(text, later), 7));
    t.strictSame(places(report), [finding, `summer-position@${text.split('\r\n').length + 2}`], title);
  }
});

t.test('convert writes no file from a damaged one, unless it keeps every detail', async (t) => {
  for (const [title, [text]] of Object.entries(ONE_FAULT)) {
    const { written, totals } = await call(convert, { 'f.txt': text });
    t.ok(!written || (totals.details === 4 && totals.contribution === '1200.00'), title);
  }
});

t.test('the end of the file', (t) =>
  expectEach(t, {
    'CR LF': [`${GOOD}\r\n`, ['trailing-newline@8']],
    LF: [`${GOOD}\n`, ['trailing-newline@8']],
    CR: [`${GOOD}\r`, ['trailing-newline@8']],
    'several line ends': [`${GOOD}\r\n\r\n \r\n`, ['trailing-newline@8']],
    'Ctrl-Z': [`${GOOD}\x1a`, ['trailing-newline@8']],
    'no footer': [edit(8, () => []), ['footer-missing@7']],
    'no footer but a line end': [edit(8, () => ''), ['footer-missing@7']],
    'only a header': ['HC01TXYZ092920170401', ['footer-missing@1']],
  }),
);

t.test('whole files', (t) =>
  expectEach(t, {
    empty: ['', ['input-empty']],
    blank: ['\r\n \r\n', ['input-empty']],
    'a table': ['SSN,Wages\n421550107,4000\n', ['format-unknown']],
    'LF between records': [GOOD.replaceAll('\r', ''), []],
    'CR CR LF': [GOOD.replaceAll('\r', '\r\r'), ['record-order@2']],
    'blank lines here and there': [GOOD.replaceAll('\r\nF', '\r\n\r\nF'), ['record-order@5', 'record-order@9']],
    'no line ends': [GOOD.replaceAll('\r\n', ''), ['record-length@1']],
    'a byte order mark': [`\ufeff${GOOD}`, ['encoding@1']],
    'UTF-16': [Buffer.from(`\ufeff${GOOD}`, 'utf16le'), ['encoding@1']],
    'a batch twice': [essFile(batch(), batch()), ['batch-repeated@4']],
    'one pay date in two contexts': [essFile(batch(), batch(undefined, { context: '02' })), []],
  }),
);

t.test('Enrollment files', (t) =>
  expectEach(t, {
    'details that go on past field 23': [mapDetails(STAFF, (line) => `${line}12 ELM ST. DOTHAN`), []],
    'a bad date in such a detail': [
      enrollmentFile([`${enrolled({ begin: '13012015' })}TAIL`]),
      ['field-invalid@2', 'field-invalid@2'],
    ],
    'a trimmed detail': [edit(3, (line) => line.trimEnd(), STAFF), ['record-length@3']],
    'a padded footer': [edit(5, (line) => line.padEnd(199), STAFF), ['record-length@5']],
    'two details on one line': [enrollmentFile([enrolled() + enrolled({ ssn: BOB })]), ['record-length@2']],
    'two long ones': [enrollmentFile([`${enrolled()}TAIL${enrolled({ ssn: BOB })}TAIL`]), ['record-length@2']],
    'a Contribution batch among them': [essFile(STAFF, batch()), ['format-version@6']],
  }),
);

t.test('a file of another record length gives one finding that points to spec learn', async (t) => {
  const large = batch(many(1500));
  const files = {
    'longer details': mapDetails(large, (line) => `${line}0000000.00`),
    'shorter details': mapDetails(GOOD, (line) => line.slice(0, -3)),
    'every record longer': mapLines(GOOD, (line) => `${line} `),
    'a wider field before the SSN': mapDetails(large, (line) => line.replace('TEACH', 'TEACH ')),
    'one that shifts the SSN to an invalid one': mapDetails(batch([detail({ ssn: '420010001' }), detail()]), (line) =>
      line.replace('TEACH', 'TEACH '),
    ),
    'lengths that vary': mapDetails(large, (line, index) => line.slice(0, 100 + (index % 9))),
    'wrapped at 80 columns': mapDetails(GOOD, (line) => [line.slice(0, 80), line.slice(80)]),
    'enrollments with other widths': mapDetails(STAFF, (line) => overwrite(line, 20, ` ${line.slice(19)}`).padEnd(600)),
    'trimmed enrollments': mapDetails(STAFF, (line) => line.trimEnd()),
  };
  for (const [title, text] of Object.entries(files)) {
    const { findings } = await checked(text, enrolledAs(enrolled()));
    t.match(findings, [{ rule: 'record-length', message: /^No detail fits/, fix: /spec learn/ }], title);
    t.equal(findings.length, 1, title);
  }
});

t.test('details of the wrong length are faults of their own once one fits', async (t) => {
  const cut = (count) =>
    mapDetails(batch(many(count + 1)), (line, index) => (index > count ? line : line.slice(0, 90)));
  t.match(
    (await checked(cut(2))).findings,
    [2, 3].map((line) => ({ line, employer: 'TXYZ' })),
  );
  const { findings } = await checked(cut(1200), { maxFindings: 2000 });
  t.match(findings.at(-1), { line: 1002, message: /200 more records/ });
  t.strictSame(await found(batch([detail().slice(0, 90), `${detail()} `])), ['record-length@2', 'record-length@3']);
});

t.test('convert stops on a pipe of another record length before any batch is written', async (t) => {
  const report = await call(convert, { stdin: mapDetails(GOOD, (line) => `${line}00`) }, { regroup: false });
  t.strictSame([report.text, places(report)], ['', ['record-length@2', 'record-length@2']]);
});

t.test('convert and enroll repair padding and trimming', async (t) => {
  const padded = mapLines(batch(), (line) => line.padEnd(115));
  t.equal((await call(convert, { 'f.txt': padded })).text, batch());
  t.equal((await call(enroll, { 'f.txt': enrollmentFile([enrolled().trimEnd()]) })).text, enrollmentFile());
});

t.test('a delimited file has the same structure', async (t) => {
  const options = { spec: { format: { delimiter: '|' } } };
  const { text } = await call(convert, { 'f.csv': table(TITLES, row()) }, options);
  await expectEach(t, {
    good: [text, [], options],
    'a field too many': [edit(2, (line) => `${line}|1`, text), ['record-length@2'], options],
    'a footer typed D': [edit(3, typed('D'), text), ['record-order@3'], options],
    "another's footer": [edit(3, () => 'F|TXYZ|02', text), ['footer-mismatch@3'], options],
    'joined with cat': [text + text.replaceAll('TXYZ', 'TABC'), ['record-order@3'], options],
  });
});

t.test('whatever the damage, no detail is lost or gained without an error', async (t) => {
  const pieces = fc.constantFrom('', '\r\n', ' ', 'H', 'D', 'F', 'HC01', 'HE01', 'FTXYZ', '\t', 'é', ' '.repeat(108));
  const place = fc.oneof(fc.nat(130), fc.constant(0));
  const splices = fc.array(fc.tuple(fc.nat(7), place, fc.constantFrom(0, 1, 2, 300), pieces), {
    minLength: 1,
    maxLength: 3,
  });
  const files = fc.constantFrom([GOOD, convert, 4], [STAFF, enroll, 3]);
  const property = fc.asyncProperty(files, splices, async ([good, write, count], edits) => {
    const spliced = (text, [line, at, length, piece]) =>
      edit(line + 1, (old) => old.slice(0, at) + piece + old.slice(at + length), text);
    const text = edits.reduce(spliced, good);
    // Nothing in the format can show that a whole line is gone.
    fc.pre(text.match(/TEACH/g)?.length === count);
    const reports = [await checked(text), await call(write, { 'f.txt': text }, { regroup: false })];
    return reports.every(({ ok, totals }) => !ok || totals.details === count);
  });
  await t.resolves(fc.assert(property, { seed: 2017, numRuns: 150 }));
});
