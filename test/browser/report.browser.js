// Opens the HTML report in Chromium. Run it with node test/browser/report.browser.js.
const t = require('tap');
const { check, formatReport } = require('rsa-ess');
const { batch, detail } = require('../support/ess.js');
const { job, named } = require('../support/run.js');
const { DESKTOP, PAPER, PHONE, launch, openFile, overflowing } = require('./chromium.js');
const { reportOfDates, reportOfYear } = require('./made-up.js');

// tap's usual 30 seconds are too few for a browser on a busy machine.
t.setTimeout(300_000);

let browser;
t.before(async () => {
  browser = await launch();
});
t.teardown(() => browser?.close());

const open = (t, report, options) =>
  openFile(t, browser, job(t, { 'report.html': formatReport(report, 'html') }).path('report.html'), options);

const shownFindings = (page) => page.locator('.rule tbody tr:visible').count();

const boxesOf = (page, selector) =>
  page.$$eval(selector, (all) => all.map((each) => each.getBoundingClientRect().toJSON()).filter(({ width }) => width));

t.test('the page shows the verdict and the totals of each batch', async (t) => {
  const page = await open(t, await reportOfYear());
  t.equal(await page.innerText('#verdict h2'), 'Failed: 2 errors, 3 warnings.');
  t.equal(await page.locator('#batches tbody tr:visible').count(), 13);
  t.same(await page.locator('#batches tbody tr:last-child > *').allInnerTexts(), [
    ...['EABC', 'Sep 30, 2017', 'monthly', '2'],
    ...['$8,000.00', '$0.00', '$330.00', '$0.00', '$330.00'],
  ]);
});

t.test('what the run covered is set as ordinary text', async (t) => {
  const page = await open(t, await reportOfYear());
  const fontOf = (selector) => page.$eval(selector, (element) => getComputedStyle(element).font);
  t.equal(await page.innerText('#coverage dd'), 'schools-2017.txt, town-september.txt');
  t.equal(await fontOf('#coverage dd'), await fontOf('body'));
});

t.test('findings filter by rule and employer', async (t) => {
  for (const width of [DESKTOP, PHONE]) {
    const page = await open(t, await reportOfYear(), { width });
    const choose = async (name, label) => {
      await page.selectOption(`[name=${name}]`, { label });
      return shownFindings(page);
    };
    t.equal(await shownFindings(page), 5);
    t.equal(await choose('rule', 'contribution-rate (3)'), 3);
    t.equal(await choose('employer', 'EABC'), 1);
    t.equal(await page.innerText('output'), 'Showing 1 of 5');
    t.equal(await choose('rule', 'ssn-invalid (1)'), 0);
    t.equal(await page.locator('.rule:visible').count(), 0);
    t.equal(await choose('rule', 'All rules'), 2);
    t.equal(await choose('employer', 'All employers'), 5);
  }
});

t.test('a filter never hides that findings were left out', async (t) => {
  const page = await open(t, await reportOfYear({ maxFindings: 1 }));
  await page.selectOption('[name=employer]', 'EABC');
  t.match(await page.innerText('[data-rule=contribution-rate]'), 'leaves out 2 more findings');
  t.ok(await page.isVisible('[data-rule=contribution-rate]'));
});

t.test('without scripts everything shows but the filters', async (t) => {
  const page = await open(t, await reportOfYear(), { javaScriptEnabled: false });
  t.equal(await shownFindings(page), 5);
  t.equal(await page.locator('svg rect:visible').count(), 12);
  t.notOk(await page.isVisible('#filters'));
});

t.test('input text stays text', async (t) => {
  const text = `"'></td></script><img src=x onerror=alert(1)>&amp;`;
  const rules = [{ id: text, fix: text, check: () => text }];
  const page = await open(t, { ...(await check(named(text, batch()), { rules })), failure: text, notes: [text] });
  t.equal(await page.locator('img').count(), 0);
  t.equal(await page.innerText('.rule td:last-child'), text);
  await page.selectOption('[name=rule]', { index: 1 });
  t.equal(await shownFindings(page), 1);
});

t.test('the chart stays readable', async (t) => {
  for (const count of [1, 2, 7, 12, 13, 186]) {
    const page = await open(t, await reportOfDates(count, (index) => (index % 5 === 1 ? -90_000 : 250_000 - index)));
    for (const width of [PHONE, PAPER, DESKTOP]) {
      await page.setViewportSize({ width, height: 800 });
      const labels = await boxesOf(page, 'svg text');
      const overlap = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
      const isLost = (a) => a.left < 0 || a.right > width || a.height < 11 || labels.some((b) => overlap(a, b));
      t.same(labels.filter(isLost), [], `the labels of ${count} dates at ${width} pixels`);
      t.equal((await boxesOf(page, 'svg rect')).length, count);
    }
  }
});

t.test('bars are in proportion, and a decrease hangs below the line', async (t) => {
  const page = await open(t, await reportOfDates(3, (index) => [8000, 4000, -4000][index]));
  const [whole, half, decrease] = await boxesOf(page, 'svg rect');
  t.same(
    [half.height * 2, decrease.height * 2, decrease.top].map(Math.round),
    [whole.height, whole.height, whole.bottom].map(Math.round),
  );
});

t.test('nothing is cut off on a phone or in print', async (t) => {
  const details = Array.from({ length: 60 }, (_, index) =>
    detail({
      ssn: String(421550107 + index),
      wages: 9_000_000,
      contribution: 800_000,
      excess: 9_000_000,
      rsa1: 90_000,
    }),
  );
  const report = await check(
    named(`${'long-name'.repeat(20)}.txt`, batch(details, { frequency: '03', context: '02' })),
  );
  const page = await open(t, { ...report, moneyIn: report.batches[0], written: true }, { width: PHONE });
  t.same(await overflowing(page), []);
  await page.setViewportSize({ width: PAPER, height: 800 });
  await page.emulateMedia({ media: 'print' });
  t.same(await overflowing(page), []);
  t.ok(await page.$$eval('.rule .scroll', (all) => all.every((each) => each.scrollHeight <= each.clientHeight + 1)));
  t.ok((await page.pdf()).toString('latin1').match(/\/Type\s*\/Page\b/g).length > 2, 'long lists run over pages');
});
