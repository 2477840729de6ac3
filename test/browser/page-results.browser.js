// The checking page must find what the command finds. Run it with node test/browser/page-results.browser.js.
const { gzipSync } = require('node:zlib');
const t = require('tap');
const { ANN, BOB, CAL, CONFIG, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { job } = require('../support/run.js');
const { launch, openFile } = require('./chromium.js');
const { openPage } = require('./open-page.js');

t.setTimeout(600_000);

let browser;
t.before(async () => {
  browser = await launch();
});
t.teardown(() => browser?.close());

const CLEAN = batch([detail(), detail({ ssn: BOB, wages: 5200, contribution: 390, rsa1: 50 })]);
const FAULTY = `${essFile(
  batch([detail({ ssn: '666120934' }), detail({ ssn: BOB, contribution: 30 }), detail({ ssn: CAL, end: '09312017' })]),
  batch([detail({ summer: '1' }), detail({ ssn: BOB }).slice(0, -3)], { employer: 'EABC' }),
)}\r\n`;
const AUGUST = { payDate: '08312017' };
const IN_AUGUST = { begin: '08012017', end: '08312017' };

/** The page words its advice on skipped checks in its own way. All else must be equal. */
function comparable({ coverage, ...report }) {
  return { ...report, coverage: { ...coverage, skippedChecks: coverage.skippedChecks.map(({ needs }) => needs) } };
}

async function sameAsCommand(t, opened, words) {
  const report = opened.commandReport(words);
  t.strictSame(comparable(await opened.savedReport()), comparable(report), words);
  return report;
}

/** A file in a layout of its own: a wider PID, and implied decimals. */
function inOtherLayout(t, text) {
  const spec = 'format: { decimals: implied }\ncontribution: { detail: { pid: { width: 10 } } }';
  const { run } = job(t, { 'ess.txt': text, 'other.yaml': spec });
  return run('convert - --spec other.yaml', { input: run('show ess.txt --to csv').stdout }).stdout;
}

t.test('what the page shows is what the JSON report of the command holds', async (t) => {
  for (const [text, verdict] of [
    [CLEAN, 'Passed: no errors, no warnings.'],
    [FAULTY, 'Failed: 5 errors, 1 warning.'],
  ]) {
    const opened = await openPage(t, browser, { 'ess.txt': text });
    await opened.add('inputs', 'ess.txt');
    const { findings, totals, payDates } = await sameAsCommand(t, opened, 'ess.txt');
    const { page } = opened;
    t.equal(await opened.verdict(), verdict);
    const rows = await page.$$eval('.rule tbody tr', (all) =>
      all.map((row) => [
        row.closest('.rule').dataset.rule,
        row.querySelector('.place').textContent,
        row.cells[3].textContent,
      ]),
    );
    t.same(
      rows.map(([rule, place, message]) => [rule, Number(/\d+/.exec(place)), message]).sort(),
      findings.map(({ rule, line, message }) => [rule, line, message]).sort(),
    );
    const tiles = await page.locator('.tiles dd:not(.hint)').allInnerTexts();
    t.same(
      tiles.slice(0, 2).map((tile) => tile.replace(/[$,]/g, '')),
      [totals.wages, totals.contribution],
    );
    t.equal(await page.locator('#chart rect').count(), payDates.length);
  }
});

t.test('files in every encoding, and damaged ones', async (t) => {
  const staff = enrollmentFile([enrolled({ first: 'JOS\u00c9' }), enrolled({ ssn: BOB, last: 'ST. JOHN' })]);
  const files = {
    'utf-16.txt': Buffer.from(`\ufeff${FAULTY}`, 'utf16le'),
    'marked.txt': `\ufeff${CLEAN}`,
    'lf.txt': FAULTY.replaceAll('\r\n', '\n'),
    'utf-8.txt': staff,
    'windows-1252.txt': Buffer.from(staff, 'latin1'),
    'packed.txt.gz': gzipSync(FAULTY),
    'cut-off.txt': CLEAN.slice(0, 200),
    'empty.txt': '',
    'TXYZ1709.txt': cra(),
    'report.pdf': '%PDF-1.7',
    'comes-back.txt': essFile(CLEAN, batch(undefined, { employer: 'EABC' }), batch([detail(IN_AUGUST)], AUGUST)),
    'ess-421550107.txt': FAULTY,
  };
  const opened = await openPage(t, browser, files);
  for (const name of Object.keys(files)) {
    await opened.add('inputs', name);
    await sameAsCommand(t, opened, name);
    await opened.page.click('[data-remove]');
  }
});

t.test('enrollments, files already sent and a configuration', async (t) => {
  const opened = await openPage(t, browser, {
    'ess.txt': batch([detail(), detail({ ssn: BOB, contribution: 240 })], { payDate: '09282017' }),
    '2017-9.txt': enrollmentFile([enrolled(), enrolled({ ssn: CAL })]),
    '2017-10.txt': enrollmentFile([enrolled({ ssn: CAL, end: '08312017' })]),
    'august.txt': batch([detail({ ...IN_AUGUST, rate: 264_000, wages: 264_000, contribution: 19_800 })], AUGUST),
    'city.json': JSON.stringify(CONFIG),
  });
  await opened.add('inputs', 'ess.txt');
  await opened.add('enrollment', '2017-10.txt');
  await opened.add('enrollment', '2017-9.txt');
  await opened.add('history', 'august.txt');
  await opened.add('config', 'city.json');
  const others = 'ess.txt --history august.txt --config city.json';
  const { rules } = await sameAsCommand(t, opened, `${others} --enrollment 2017-9.txt --enrollment 2017-10.txt`);
  t.same(Object.keys(rules), ['contribution-rate', 'enrollment-missing', 'irs-limit', 'pay-date-unscheduled']);

  await opened.page.click('[data-earlier]');
  await opened.finished();
  await sameAsCommand(t, opened, `${others} --enrollment 2017-10.txt --enrollment 2017-9.txt`);
});

t.test('an Enrollment file that is checked can be compared too', async (t) => {
  const opened = await openPage(t, browser, { 'ess.txt': CLEAN, 'staff.txt': enrollmentFile() });
  await opened.add('inputs', 'ess.txt', 'staff.txt');
  await sameAsCommand(t, opened, 'ess.txt staff.txt');
  t.match(await opened.page.innerText('#coverage'), 'Add it under "Enrollment files to compare with".');
  await opened.page.click('text=Compare them');
  await opened.finished();
  t.hasStrict(await sameAsCommand(t, opened, 'ess.txt staff.txt --enrollment staff.txt'), { errors: 1 });

  opened.write({ 'staff.txt': enrollmentFile([enrolled(), enrolled({ ssn: BOB })]) });
  await opened.add('inputs', 'staff.txt');
  t.match(await opened.verdict(), 'Passed', 'the corrected file is the one that is compared');
});

t.test('files whose names differ only in digits that a report hides', async (t) => {
  const [ess, staff] = ['ESS_20170929120000.txt', 'ESS_20170930120000.txt'];
  const opened = await openPage(t, browser, {
    [ess]: CLEAN,
    [staff]: enrollmentFile([enrolled({ last: 'ST. JOHN' })]),
  });
  await opened.add('inputs', ess, staff);
  await opened.page.click('text=Compare them');
  await opened.finished();
  t.same(Object.keys((await opened.savedReport()).rules), ['enrollment-missing', 'name-period']);
  await opened.page.click('[data-rule=name-period] [data-finding]');
  t.match(await opened.page.innerText('dialog .faulty'), 'ST. JOHN');
});

t.test('when no record fits, the page asks for an accepted file and learns from it', async (t) => {
  const others = Array.from({ length: 8 }, (_, index) =>
    detail({ ssn: String(422110100 + index), wages: 3000 + 40 * index, contribution: 225 + 3 * index }),
  );
  const opened = await openPage(t, browser, {
    'ess.txt': inOtherLayout(t, CLEAN).replace(BOB, '666120934'),
    'accepted.txt': inOtherLayout(t, batch(others)),
    'short-line.txt': FAULTY,
  });
  const { page } = opened;
  await opened.add('inputs', 'short-line.txt');
  t.equal(await page.locator('#result .box').count(), 0, 'one short line says nothing about the layout');
  await page.click('[data-remove]');

  await opened.add('inputs', 'ess.txt');
  t.match(await page.innerText('#result .box'), /Add a file that RSA has accepted\s+No record of ess.txt fits/);
  await opened.pick(() => page.click('text=Choose an accepted file'), 'accepted.txt');
  t.equal(await page.locator('#result .box').count(), 0);
  t.same(Object.keys((await sameAsCommand(t, opened, 'ess.txt --spec accepted.txt')).rules), ['ssn-invalid']);
  await page.click('[data-finding]');
  t.match(await page.innerText('dialog table'), /PID\s+20-29/);
  await page.keyboard.press('Escape');

  await opened.add('inputs', 'accepted.txt');
  t.match(await page.innerText('#result .box'), 'learned from accepted.txt itself');
  t.match((await opened.saved('html')).text, 'learned from accepted.txt itself');
});

t.test('the page asks for the files that a configuration names', async (t) => {
  const opened = await openPage(t, browser, {
    'ess.txt': batch([detail({ rate: 300_000, wages: 300_000, contribution: 22_500 })]),
    'city.yaml': 'irsExempt: lists/exempt.txt\nhistory: sent',
    'lists/exempt.txt': ANN,
    'wrong.yaml': 'frequncy: monthly',
  });
  const { page } = opened;
  await opened.add('inputs', 'ess.txt');
  t.match(await opened.verdict(), 'Failed');
  await opened.add('config', 'wrong.yaml');
  t.match(await page.innerText('#refusal'), 'wrong.yaml:1: frequncy is not a known key');
  await opened.add('config', 'city.yaml');
  t.match(await page.innerText('#refusal'), 'Add lists/exempt.txt');
  await opened.pick(() => page.click('#refusal button'), 'lists/exempt.txt');
  t.match(await opened.verdict(), 'Passed');
  t.match(await page.innerText('#result .box'), 'This check went without them');
  t.match((await opened.saved('html')).text, 'This check went without them');
});

t.test('files of one name', async (t) => {
  const sent = (month) =>
    batch([detail({ begin: `${month}012017`, end: `${month}282017` })], { payDate: `${month}282017` });
  const opened = await openPage(t, browser, {
    'ess.txt': FAULTY,
    'july/ess.txt': sent('07'),
    'august/ess.txt': sent('08'),
  });
  await opened.add('inputs', 'ess.txt');
  opened.write({ 'ess.txt': CLEAN });
  await opened.add('history', 'july/ess.txt');
  t.match(await opened.page.innerText('#refusal'), 'It has changed or moved since you chose it');
  await opened.add('inputs', 'ess.txt');
  t.match(await opened.page.innerText('#result .box'), 'You added ess.txt again');
  await opened.add('history', 'august/ess.txt');
  t.has(await opened.savedReport(), {
    ok: true,
    coverage: { inputs: [{ files: ['ess.txt'] }, { files: ['ess (2).txt', 'ess (3).txt'] }] },
  });
});

t.test('the saved report is the report of the command, and its filters work', async (t) => {
  const opened = await openPage(t, browser, { 'ess.txt': FAULTY, 'city.json': JSON.stringify(CONFIG) });
  await opened.start('config', 'city.json');
  await opened.add('inputs', 'ess.txt');
  for (const format of ['html', 'csv']) {
    const { name, text } = await opened.saved(format);
    opened.run(`check ess.txt --config city.json --report own.${format}`);
    opened.write({ [name]: text });
    const [saved, own] = [name, `own.${format}`].map((file) => opened.read(file).replace(/<time>.*<\/time>/, ''));
    t.equal(saved, own, name);
  }
  t.ok(await (await openFile(t, browser, opened.path('ess-report.html'))).isVisible('#filters'));
});

t.test('200,000 records of one employer, which need temporary files, with progress', async (t) => {
  const details = Array.from({ length: 200_000 }, (_, index) =>
    detail({ ssn: String(421010000 + ((index * 7919) % 199_999)), contribution: index % 100 ? 300 : 3 }),
  );
  const opened = await openPage(t, browser, { 'ess.txt': batch(details) });
  const { page } = opened;
  await opened.start('inputs', 'ess.txt');
  await page.click('#stop');
  t.match(await page.innerText('#refusal'), 'The check was stopped');

  await page.evaluate(() => {
    const bar = document.querySelector('progress');
    window.shares = [];
    new MutationObserver(() => bar.checkVisibility() && window.shares.push(bar.value)).observe(bar, {
      attributes: true,
    });
  });
  await page.click('text=Check again');
  await opened.finished();
  t.ok(
    (await page.evaluate(() => window.shares)).some((share) => share > 0 && share < 1),
    'the bar moves',
  );
  t.has(await sameAsCommand(t, opened, 'ess.txt'), { rules: { 'contribution-rate': { omitted: 1000 } } });

  const shown = () => page.locator('[data-rule=contribution-rate] tbody tr:visible').count();
  t.equal(await shown(), 50);
  await page.emulateMedia({ media: 'print' });
  t.equal(await shown(), 1000, 'every listed finding is printed');
  await page.emulateMedia({ media: 'screen' });
  await page.click('[data-rule=contribution-rate] .show-all');
  t.equal(await shown(), 1000);
});
