// How the checking page behaves in a clerk's hands. Run it with node test/browser/page-use.browser.js.
const { truncateSync } = require('node:fs');
const { createServer } = require('node:http');
const { pathToFileURL } = require('node:url');
const { gzipSync } = require('node:zlib');
const t = require('tap');
const { ANN, BOB, batch, detail, enrolled, enrollmentFile } = require('../support/ess.js');
const { job } = require('../support/run.js');
const { PAPER, PHONE, launch, overflowing } = require('./chromium.js');
const { openPage } = require('./open-page.js');

t.setTimeout(600_000);

let browser;
t.before(async () => {
  browser = await launch();
});
t.teardown(() => browser?.close());

const FAULTY = batch([detail(), detail({ ssn: BOB, contribution: 30 })]);

async function drop(page, selector, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent(selector, 'drop', { dataTransfer });
}

const namesIn = (page, place) => page.locator(`[data-place=${place}] .name`).allInnerTexts();

t.test('files can be dropped on a place, or anywhere to check them', async (t) => {
  const { page, finished, verdict } = await openPage(t, browser);
  await drop(page, '[data-place=enrollment] h3', { 'staff.txt': enrollmentFile() });
  await drop(page, 'h1', { 'ess.txt': FAULTY });
  await finished();
  t.same([await namesIn(page, 'inputs'), await namesIn(page, 'enrollment')], [['ess.txt 1 KB'], ['staff.txt 1 KB']]);
  t.equal(await verdict(), 'Failed: 1 error, 1 warning.');
  await page.click('[aria-label="Remove ess.txt"]');
  t.equal(await page.innerText('#result'), '', 'no result outlives its files');
});

t.test('slips of the hand', async (t) => {
  const { page, add } = await openPage(t, browser, {
    'a.txt': FAULTY,
    'b.txt': batch(),
    'a.yaml': 'plan: TRS',
  });
  await add('inputs', 'a.txt', 'b.txt', 'a.yaml');
  t.match(await page.innerText('#result .box'), 'Remove a.yaml from "Files to check"');
  await drop(page, '[data-place=config]', { 'a.yaml': 'plan: TRS', 'b.yaml': '' });
  t.match(await page.innerText('#result .box >> nth=0'), 'only a.yaml was used');
  await page.dblclick('[aria-label="Remove a.txt"]');
  t.same(await namesIn(page, 'inputs'), ['b.txt 1 KB', 'a.yaml 1 KB']);
});

t.test('the made-up file has faults to look at, and gives way to a real one', async (t) => {
  const { page, add, finished, verdict } = await openPage(t, browser, { 'ess.txt': batch() });
  await page.click('text=Try a made-up file');
  await finished();
  t.same(await page.$$eval('.rule', (all) => all.map(({ dataset }) => dataset.rule)), [
    'field-invalid',
    'ssn-invalid',
    'contribution-rate',
  ]);
  await add('inputs', 'ess.txt');
  t.same(await namesIn(page, 'inputs'), ['ess.txt 1 KB']);
  t.match(await verdict(), 'Passed');
});

t.test('the keyboard alone picks a file, opens a record and comes back', async (t) => {
  const { page, pick } = await openPage(t, browser, { 'ess.txt': FAULTY });
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  async function tabTo(words) {
    for (let presses = 0; presses < 30 && !(await focused()).startsWith(words); presses++)
      await page.keyboard.press('Tab');
    t.match(await focused(), new RegExp(`^${words}`));
  }
  await tabTo('Choose files: Files to check');
  await pick(() => page.keyboard.press('Enter'), 'ess.txt');
  t.equal(await focused(), 'Result');
  t.equal(await page.textContent('#status'), 'Passed: no errors, 1 warning.');
  await tabTo('Save the report');
  await tabTo('Show the record on line 3');
  await page.keyboard.press('Enter');
  t.same(await page.innerText('dialog .faulty'), 'Contribution warning\t71-80\t0000030.00\t30.00');
  t.match(await page.innerText('dialog'), '*****0214');
  t.notMatch(await page.evaluate(() => document.documentElement.innerHTML), new RegExp(`${ANN}|${BOB}`));
  await page.keyboard.press('Escape');
  t.notOk(await page.isVisible('dialog'));
  t.match(await focused(), 'Show the record on line 3');
});

t.test('text from a file stays text', async (t) => {
  const [name, markup] = [`"'><img src=x onerror=alert(1)>.txt`, '<img src=x onerror=alert(1)>.'];
  const { page, finished } = await openPage(t, browser);
  await drop(page, 'h1', { [name]: enrollmentFile([enrolled({ last: markup }), `</script>${markup}`]) });
  await drop(page, 'h1', { 'ess.txt': batch() });
  await finished();
  t.match(await namesIn(page, 'inputs'), [name]);
  for (const rule of ['name-period', 'record-order']) {
    await page.click(`[data-rule=${rule}] tbody td:last-child`);
    await page.locator('dialog[open]').waitFor();
    t.match(await page.innerText('dialog'), '<img src=x onerror=alert(');
    t.equal(await page.locator('img').count(), 0);
    await page.click('#close');
  }
  await drop(page, '[data-place=config]', { 'city.yaml': `"${markup}": 1` });
  t.match(await page.innerText('#refusal'), markup);
  t.equal(await page.locator('img').count(), 0);
});

t.test('the policy stops the page and its worker from reaching a server', async (t) => {
  const reached = [];
  const server = createServer((request, response) => response.end(String(reached.push(request.url))));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  t.teardown(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const { run, path } = job(t, { 'no-policy.html': '<p>No policy</p>' });
  run('page -o check.html');
  const page = await browser.newPage();
  t.teardown(() => page.close());
  const fetchFrom = (where, name) =>
    where.evaluate((to) => fetch(to, { mode: 'no-cors' }).then(String, String), `${url}/${name}`);

  await page.goto(pathToFileURL(path('no-policy.html')).href);
  await fetchFrom(page, 'no-policy');
  await page.goto(pathToFileURL(path('check.html')).href);
  await page.click('text=Try a made-up file');
  await page.locator('#verdict').waitFor();
  await fetchFrom(page, 'page');
  await fetchFrom(page.workers()[0], 'worker');
  await page.evaluate((src) => new Promise((onerror) => Object.assign(new Image(), { onerror, src })), `${url}/image`);
  t.same(reached, ['/no-policy']);
  t.match(await page.innerText('#privacy'), 'block every connection');
});

t.test('files past the limit are refused without being read', async (t) => {
  const files = {
    'ess.txt': batch(),
    'huge.txt': '',
    'grows.gz': gzipSync(Buffer.alloc(101e6)),
    'book.xlsx': 'PK\x03\x04',
  };
  const { page, add, path } = await openPage(t, browser, files);
  truncateSync(path('huge.txt'), 100e6);
  t.match(await page.innerText('#intake'), 'up to 100 MB');
  await add('inputs', 'ess.txt');
  const started = [];
  page.on('worker', (worker) => started.push(worker));
  await add('history', 'huge.txt');
  t.match(await page.innerText('#result'), /^These files are too large.*101 MB.*rsa-ess check FILE/s);
  t.same(started, []);
  for (const [name, words] of [
    ['grows.gz', /larger than the 100 MB.*rsa-ess check/],
    ['book.xlsx', /book.xlsx is a zip archive, a workbook/],
  ]) {
    await page.click('[data-place=history] [data-remove]');
    await add('history', name);
    t.match(await page.innerText('#refusal'), words);
  }
});

t.test('nothing is cut off on a phone, and print has only the report', async (t) => {
  const name = `${'long-name'.repeat(12)}.txt`;
  const staff = enrollmentFile([`${enrolled({ last: 'ST. JOHN' })}${'X'.repeat(120)}`]);
  const { page, add } = await openPage(t, browser, { [name]: FAULTY, 'staff.txt': staff }, { width: PHONE });
  await add('inputs', name, 'staff.txt');
  for (const button of await page.locator('[data-finding]').all()) {
    await button.click();
    await page.locator('dialog .faulty').waitFor();
    t.same(await overflowing(page), []);
    await page.click('#close');
  }
  await page.setViewportSize({ width: PAPER, height: 800 });
  await page.emulateMedia({ media: 'print' });
  t.same(await overflowing(page), []);
  t.equal(await page.locator('button:visible, #intake:visible').count(), 0);
  t.equal(await page.locator('#verdict:visible, #totals:visible, #chart:visible, .rule:visible').count(), 5);
});

t.test('in a preview that runs no scripts, the page says what to do', async (t) => {
  const { page } = await openPage(t, browser, {}, { javaScriptEnabled: false });
  t.match(await page.innerText('#intake'), 'Save it on your computer, and open it');
  t.equal(await page.locator('button:visible').count(), 0);
});
