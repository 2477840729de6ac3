// What docs/architecture.md promises to whoever adds a rule, a field or an input format.
const { join } = require('node:path');
const t = require('tap');
const ts = require('typescript');
// The library's own modules and not their bundle, since these tests add to its tables.
const ess = require('../dist/lib/index.js');
const { OPTIONAL_FIELDS } = require('../dist/lib/records/fields.js');
const { Block } = require('../dist/lib/records/block.js');
const { Rows } = require('../dist/lib/stages/check/rows.js');
const { ROW_FORMATS } = require('../dist/lib/stages/decode/row-formats/formats.js');
const { BLANK, INVALID } = require('../dist/lib/values/cell.js');
const { csv, fullRow } = require('./support/cases.js');
const { ANN, BOB, CONFIG, batch, detail } = require('./support/ess.js');
const { ROOT, call, job, named, places } = require('./support/run.js');

/** The lines of a rule's body that do not compile. */
function refusedLines(lines) {
  const path = join(ROOT, 'lib', 'stages', 'check', 'trial.ts');
  // The body starts on the second line.
  const head = [
    "import type { Block } from '../../records/block.js';",
    "import type { DetailField } from './member-fields.js';",
    "import type { Row } from './rows.js';",
    'export function rule(block: Block, row: Row, kept: Row<DetailField>) {',
  ].join(' ');
  const text = [head, ...lines, '}'].join('\n');
  const options = {
    strict: true,
    noEmit: true,
    target: 'es2023',
    module: 'node16',
    types: ['node'],
    skipLibCheck: true,
  };
  const { options: compilerOptions } = ts.convertCompilerOptionsFromJson(options, ROOT);
  const host = ts.createCompilerHost(compilerOptions);
  const { readFile } = host;
  host.readFile = (name) => (join(name) === path ? text : readFile(name));
  const program = ts.createProgram([path], compilerOptions, host);
  const file = program.getSourceFile(path);
  return program
    .getSemanticDiagnostics(file)
    .map(({ start }) => lines[file.getLineAndCharacterOfPosition(start).line - 1]);
}

t.test("the compiler catches a rule's usual slips", async (t) => {
  const right = [
    "block.at('wages', 0);",
    "(row.value('rsa1') ?? 0) > 0;",
    "kept.value('wages');",
    "row.text('lastName');",
  ];
  const wrong = [
    "block.at('wagse', 0);",
    "row.value('rsa1') > 0;",
    "kept.value('recordType');",
    "row.value('lastName');",
  ];
  t.same(refusedLines([...right, ...wrong]), wrong);
});

t.test('a rule sees no number in a blank or unreadable cell, and needs no list of what it reads', async (t) => {
  const block = new Block('contribution', 5);
  block.set('summer', Float64Array.of(0, 1, 1, 1, 1));
  block.set('wages', Float64Array.of(7, 7, 8, BLANK, INVALID));
  // The first row alone would never show that the wages matter.
  const { results, ids } = new Rows({}, block).perDistinct((row) =>
    row.value('summer') ? row.value('wages') : 'none',
  );
  t.same(
    Array.from(ids, (id) => results[id]),
    ['none', 7, 8, undefined, undefined],
  );
});

t.test('an added amount is summed as its kind says, whatever its name', async (t) => {
  const amount = (kind) => ({ width: 10, type: 'amount', kind });
  const spec = { contribution: { detail: { leaveHours: amount('units'), loanUnits: amount('withheld') } } };
  const { totals, batches } = await call(ess.convert, { in: csv(fullRow({ leaveHours: 8, loanUnits: 50 })) }, { spec });
  t.same([totals.leaveHours, totals.loanUnits, batches[0].remit], [undefined, '50.00', '350.00']);
  await t.rejects(
    call(ess.convert, { in: '' }, { spec: { contribution: { detail: { wages: { kind: 'units' } } } } }),
    /kind cannot change/,
  );
});

t.test('a further built-in field changes no stored file or spec', async (t) => {
  const own = { contribution: { detail: { bonus: { width: 5, type: 'text' } } } };
  const observe = async () => {
    const { text: complete } = await ess.showSpec();
    const { path } = job(t, { 'complete.yaml': complete });
    const input = { in: csv(fullRow({ bonus: '25' })) };
    return [
      complete,
      await call(ess.check, { in: batch() }),
      await call(ess.convert, input),
      await call(ess.convert, input, { spec: path('complete.yaml') }),
      await call(ess.convert, input, { spec: own }),
    ];
  };
  const before = await observe();
  OPTIONAL_FIELDS.bonus = { type: 'amount', kind: 'money', titles: ['Bonus Pay'] };
  t.teardown(() => delete OPTIONAL_FIELDS.bonus);
  t.strictSame(await observe(), before);
  const spec = { contribution: { detail: { bonus: { width: 10 } } } };
  const placed = await call(ess.convert, { in: csv(fullRow({ 'Bonus Pay': 25 })) }, { spec });
  t.has(placed, { text: batch([`${detail()}0000025.00`]), totals: { bonus: '25.00' } });
});

t.test('a further input field is not lost in silence when rows are combined', async (t) => {
  OPTIONAL_FIELDS.grade = { type: 'label', titles: ['Grade'], inputOf: ['contribution'] };
  t.teardown(() => delete OPTIONAL_FIELDS.grade);
  const placesOf = async (...grades) =>
    places(
      await call(ess.convert, { in: csv(...grades.map((grade, actualUnits) => fullRow({ grade, actualUnits }))) }),
    );
  t.same(await placesOf('A', 'A'), []);
  t.same(await placesOf('A', 'B'), ['field-invalid@2']);
});

t.test('a further row format gets rejects and init', async (t) => {
  ROW_FORMATS.push({
    recognises: ([first]) => first.startsWith('#fields '),
    newParser() {
      let titles = [];
      return (line) => {
        if (!line.startsWith('#fields '))
          return Object.fromEntries(line.split('~').map((cell, at) => [titles[at], cell]));
        titles = line.slice('#fields '.length).split('~');
        return undefined;
      };
    },
    fix: 'Separate the values with ~.',
  });
  t.teardown(() => ROW_FORMATS.pop());
  const rows = [fullRow(), fullRow({ employer: 'EABC', ssn: BOB, wages: 'lots' })];
  const lines = [`#fields ${Object.keys(rows[0]).join('~')}`, ...rows.map((row) => Object.values(row).join('~'))];
  const { path, read } = job(t, { 'in.dat': lines.join('\n') });
  const report = await ess.convert(path('in.dat'), {
    config: CONFIG,
    keepGoing: true,
    output: path('out.txt'),
    rejects: path('rejects.dat'),
  });
  t.same(places(report), ['field-invalid@3']);
  t.equal(read('out.txt'), batch());
  t.equal(read('rejects.dat'), `${lines[0]}\r\n${lines[2]}\r\n`);
  const { text } = await ess.initConfig(named('in.dat', `#fields SSN~Gross Pay~Retirement\n${ANN}~4000.00~300.00\n`));
  t.match(text, /wages: "?Gross Pay/);
});
