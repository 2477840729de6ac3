// Writes docs/report.png. Run it with node test/browser/picture.js.
const { join } = require('node:path');
const { formatReport } = require('rsa-ess');
const { ROOT } = require('../support/run.js');
const { launch } = require('./chromium.js');
const { reportOfYear } = require('./made-up.js');

async function main() {
  const browser = await launch();
  try {
    const page = await browser.newPage({ viewport: { width: 900, height: 1000 } });
    await page.setContent(formatReport(await reportOfYear(), 'html'));
    const { y, height } = await page.locator('.rule').first().boundingBox();
    const clip = { x: 0, y: 0, width: 900, height: y + height + 10 };
    await page.screenshot({ path: join(ROOT, 'docs', 'report.png'), fullPage: true, clip });
  } finally {
    await browser.close();
  }
}

main();
