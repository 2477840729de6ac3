// Writes the pictures in docs. Run it with node test/browser/pictures.js.
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { formatReport } = require('rsa-ess');
const { ROOT } = require('../support/run.js');
const { launch } = require('./chromium.js');
const { reportOfYear } = require('./made-up.js');

const WIDTH = 1080;

/** From the top of the page to just below an element. */
async function save(page, name, lastElement) {
  const bottom = await page.$eval(lastElement, (element) => element.getBoundingClientRect().bottom + window.scrollY);
  const clip = { x: 0, y: 0, width: WIDTH, height: bottom + 16 };
  await page.screenshot({ path: join(ROOT, 'docs', name), fullPage: true, clip });
}

async function main() {
  const browser = await launch();
  try {
    const page = await browser.newPage({ viewport: { width: WIDTH, height: 1000 } });
    await page.setContent(formatReport(await reportOfYear(), 'html'));
    await save(page, 'report.png', '.rule');
    await page.goto(pathToFileURL(require.resolve('rsa-ess/check.html')).href);
    await page.click('#try-example');
    await page.waitForSelector('#verdict');
    await page.mouse.move(0, 0);
    await save(page, 'page.png', '#totals');
  } finally {
    await browser.close();
  }
}

main();
