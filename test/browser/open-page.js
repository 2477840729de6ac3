// Drives the checking page as a clerk would.
const { readFileSync } = require('node:fs');
const { job } = require('../support/run.js');
const { openFile } = require('./chromium.js');

/** A folder with these files and no configuration, and the page that the command has written there. */
async function openPage(t, browser, files = {}, options = {}) {
  const folder = job(t, { 'rsa-ess.yaml': undefined, ...files });
  folder.run('page -o check.html');
  const page = await openFile(t, browser, folder.path('check.html'), options);
  // With a listener from the start, no file dialog can open before Playwright is ready to take it.
  page.on('filechooser', () => {});
  const finished = () => page.locator('#verdict, #refusal').waitFor({ timeout: 120_000 });
  const start = (place, ...names) => page.setInputFiles(`[data-place="${place}"] input`, names.map(folder.path));
  const saved = async (format) => {
    const [download] = await Promise.all([page.waitForEvent('download'), page.click(`[data-save=${format}]`)]);
    return { name: download.suggestedFilename(), text: readFileSync(await download.path(), 'utf8') };
  };
  return {
    ...folder,
    page,
    start,
    finished,
    saved,
    /** Adds files to a place, and waits for the result. */
    add: (place, ...names) => start(place, ...names).then(finished),
    /** Presses a button that opens the browser's file dialog, and picks a file there. */
    async pick(press, name) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press()]);
      await chooser.setFiles(folder.path(name));
      await finished();
    },
    verdict: () => page.innerText('#verdict h2'),
    savedReport: async () => JSON.parse((await saved('json')).text),
    commandReport(words) {
      const { status, stderr } = folder.run(`check ${words} --report report.json`);
      if (status > 1) throw new Error(stderr);
      return JSON.parse(readFileSync(folder.path('report.json'), 'utf8'));
    },
  };
}

module.exports = { openPage };
