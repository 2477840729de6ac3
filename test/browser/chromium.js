const { existsSync } = require('node:fs');
const { delimiter, join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { chromium } = require('playwright-core');

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Starts the browser that CHROMIUM names, or else the first on PATH. */
function launch() {
  const { CHROMIUM, PATH = '' } = process.env;
  const onPath = (name) => PATH.split(delimiter).map((folder) => join(folder, name));
  const executablePath = (CHROMIUM ? [CHROMIUM, ...onPath(CHROMIUM)] : NAMES.flatMap(onPath)).find(existsSync);
  if (!executablePath) throw new Error('No Chromium was found. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath, args: FLAGS });
}

const [PHONE, PAPER, DESKTOP] = [320, 718, 1200];

/** Opens a page from a file. Any request beyond that file and its own blobs, any error and any alert fails the test. */
async function openFile(t, browser, path, { width = DESKTOP, javaScriptEnabled = true } = {}) {
  const url = pathToFileURL(path).href;
  const context = await browser.newContext({ viewport: { width, height: 800 }, javaScriptEnabled, offline: true });
  t.teardown(() => context.close());
  const page = await context.newPage();
  const isOwn = (asked) => asked.split('#')[0] === url || asked.startsWith('blob:');
  context.on('request', (request) => isOwn(request.url()) || t.fail(`The page asked for ${request.url()}`));
  for (const event of ['pageerror', 'console', 'dialog']) page.on(event, (what) => t.fail(`${event}: ${what}`));
  await page.goto(url);
  return page;
}

/** The page and those of its scrolling boxes that are wider than their room. */
const overflowing = (page) =>
  page.$$eval('html, .scroll, .fields', (all) =>
    all.filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.ariaLabel ?? 'page'),
  );

module.exports = { DESKTOP, PAPER, PHONE, launch, openFile, overflowing };
