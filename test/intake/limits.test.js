const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { convert } = require('rsa-ess');
const t = require('tap');
const { LIMITS } = require('../../dist/lib/values/limits.js');
const { withThousands } = require('../../dist/lib/values/cents.js');
const { ANN, CONFIG, TITLES, row, table } = require('../support/ess.js');
const { ROOT, job, places } = require('../support/run.js');
const { BOTH, PAY, READERS, casesOf, workbook, workbookParts, zip } = require('./support.js');

const { reads, refuses } = casesOf(t, 'payroll', BOTH);
const noted = (length) => PAY.replace('Pay', 'Pay,Note').replace('4000\n', `4000,${'x'.repeat(length)}\n`);
const SHEET = 'xl/worksheets/sheet1.xml';
const parts = workbookParts({
  Pay: [
    ['SSN', 'Wages'],
    [ANN, 1],
  ],
});
const changed = (from, to) => zip({ ...parts, [SHEET]: parts[SHEET].replace(from, to) });

/** The archive says that a part unpacks to this size. */
async function declaring(path, size) {
  const bytes = await zip(parts);
  bytes.writeUInt32LE(size, bytes.lastIndexOf(path) - 22);
  return bytes;
}

reads('a cell at the limit', noted(LIMITS.cellLength));
refuses('a cell past it', noted(LIMITS.cellLength + 1), 'limit-exceeded@2', /cell is longer/);
refuses('a line', noted(LIMITS.lineLength), 'limit-exceeded@2', /line is longer/);
refuses('columns', PAY.replace('Pay', `Pay${','.repeat(LIMITS.columns)}`), 'limit-exceeded@1', /columns/);
reads('headings at the limit', 'Heading\n'.repeat(LIMITS.rowsAboveTitles - 1) + PAY);
refuses('headings past it', 'Heading\n'.repeat(LIMITS.rowsAboveTitles) + PAY, 'format-unknown', /first 100/);
refuses('blank lines', '\n'.repeat(LIMITS.rowsAboveTitles) + PAY, 'limit-exceeded@1', /blank/);
refuses("a workbook's cell", workbook({ Pay: [['x'.repeat(LIMITS.cellLength + 1)]] }), 'limit-exceeded', /cell/);
refuses("a workbook's row", workbook({ Pay: [new Array(20).fill('x'.repeat(60_000))] }), 'limit-exceeded', /Row 1/);
refuses("a workbook's rows", changed('r="2"', `r="${LIMITS.workbookRows + 1}"`), 'limit-exceeded', /rows/);
refuses("a workbook's columns", changed('B2', 'XFE2'), 'limit-exceeded', /columns/);
refuses("a workbook's nesting", changed('<row', `${'<a>'.repeat(100)}<row`), 'limit-exceeded', /nested/);
refuses("a workbook's sheet", declaring(SHEET, LIMITS.workbookBytes + 1), 'limit-exceeded', /2048 MiB/);
refuses(
  "a workbook's texts",
  declaring('xl/sharedStrings.xml', LIMITS.workbookTextBytes + 1),
  'limit-exceeded',
  /64 MiB/,
);

t.test('an endless input is given up early', async (t) => {
  const endless = {
    'a line': ['', 'x'],
    'a row': [`${TITLES}\n`, 'x'],
    'a quote': [`${TITLES}\n"`, 'x\n'],
    JSON: ['{"ssn":"', 'x'],
  };
  for (const [name, [start, rest]] of Object.entries(endless)) {
    let given = 0;
    const bytes = async function* () {
      yield start;
      for (; given < 50 * LIMITS.lineLength; given += 65536) yield rest.repeat(65536 / rest.length);
    };
    t.match(
      places(await convert({ name: 'TXYZ1709.txt', bytes: bytes() }, { config: CONFIG })),
      [/^limit-exceeded/],
      name,
    );
    t.ok(given < 3 * LIMITS.lineLength);
  }
});

t.test('rows of one member', async (t) => {
  const { findings } = await READERS.table(
    table(TITLES) + `${row({ wages: 0, contribution: 0, units: 0 })}\n`.repeat(2 * LIMITS.rowsPerMember),
    {},
  );
  t.match(
    findings.filter(({ severity }) => severity === 'error'),
    [{ rule: 'limit-exceeded', message: /50,000 rows/ }],
  );
});

t.test('the configuration', async (t) => {
  const { path } = job(t, { 'rsa-ess.yaml': '#'.repeat(LIMITS.documentBytes + 1) });
  await t.rejects(READERS.payroll(PAY, { config: path('rsa-ess.yaml') }), { message: /limit-exceeded/ });
});

t.test('the manual states each limit', async (t) => {
  const page = readFileSync(join(ROOT, 'docs', 'input-files.md'), 'utf8').replace(/ +/g, ' ');
  for (const [name, limit] of Object.entries(LIMITS)) {
    const [size, unit] = limit < 2 ** 20 ? [limit / 1024, 'KiB'] : [limit / 2 ** 20, 'MiB'];
    t.match(page, `| ${/Length|Bytes/.test(name) ? `${withThousands(size)} ${unit}` : withThousands(limit)} |`, name);
  }
});
