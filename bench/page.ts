// How long the checking page takes in Chromium, and how long it ever keeps a user's input waiting.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { median, OUTPUT, printTable, ROOT, RSA_ESS, verdictOf } from './measure.js';
import type { BenchOptions } from './options.js';
import { Workspace } from './workspace.js';

const DEFAULT_RUNS = 7;
const LONGEST_PAUSE_MS = 500;

/** A column of the built-in detail, and what to write there. Each breaks another rule. */
const FAULTS = Object.entries({
  9: '  ',
  11: '000',
  20: '00000000',
  28: '13',
  45: '77',
  71: '0000001.00',
  94: '999.00',
});

function writeFaulty(name: string): void {
  const lines = readFileSync('clean.txt', 'latin1').split('\r\n');
  const damaged = lines.map((line, index) => {
    const [column, text] = FAULTS[index % FAULTS.length];
    const start = Number(column) - 1;
    return line.startsWith('D') ? line.slice(0, start) + text + line.slice(start + text.length) : line;
  });
  writeFileSync(name, damaged.join('\r\n'), 'latin1');
}

const essOf = (employers: number): string =>
  `rm -rf job && ${RSA_ESS} sample job --employers ${employers} && cd job && ${RSA_ESS} convert cra --payroll payroll.csv -o ../${OUTPUT}`;

const ROWS = [
  { label: 'a clean file', file: 'clean.txt', verdict: 'Passed' },
  { label: 'nearly every record faulty', file: 'faulty.txt', verdict: 'Failed' },
  { label: 'a clean file at the size limit', file: 'largest.txt', verdict: 'Passed' },
];

/** The browser reports each task of the page's own thread that takes more than 50 ms. */
const WATCH_PAUSES = `window.longestPause = 0;
new PerformanceObserver((list) => {
  for (const { duration } of list.getEntries()) longestPause = Math.max(longestPause, duration);
}).observe({ type: 'longtask' })`;

const WAIT_FOR_RESULT = `new Promise((resume) => {
  setInterval(() => document.querySelector('#verdict, #refusal') && resume(), 20);
})`;

async function checkOnce(browser: Browser, { file, verdict }: (typeof ROWS)[number]) {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(ROOT, 'dist', 'check.html')).href);
  await page.evaluate(WATCH_PAUSES);
  const start = performance.now();
  await page.setInputFiles('[data-place=inputs] input', file);
  await page.evaluate(WAIT_FOR_RESULT);
  const seconds = (performance.now() - start) / 1000;
  await page.waitForTimeout(1000);
  const pause = await page.evaluate<number>('longestPause');
  const [said, totals] = await page.locator('#status, #totals > .hint').allTextContents();
  await page.close();
  if (!said.startsWith(verdict)) throw new Error(`For ${file}, the page says: ${said}`);
  return { seconds, pause, records: /[\d,]+(?= detail)/.exec(totals)?.[0] ?? '' };
}

/** Returns whether every target holds. */
export async function benchPage({ root, runs = DEFAULT_RUNS }: BenchOptions): Promise<boolean> {
  const workspace = new Workspace(root, 'page', {
    'clean.txt': essOf(3700),
    'faulty.txt': writeFaulty,
    'largest.txt': essOf(15_000),
  });
  workspace.prepare(...ROWS.map(({ file }) => file));
  const { launch } = require(join(ROOT, 'test', 'browser', 'chromium.js')) as { launch(): Promise<Browser> };
  const browser = await launch();
  const table = [['The page', 'Records', 'MB', 'Seconds', 'Longest pause (ms)', `Target: ${LONGEST_PAUSE_MS} ms`]];
  try {
    for (const row of ROWS) {
      const results = [];
      for (let run = 0; run < runs; run++) results.push(await checkOnce(browser, row));
      const [seconds, pause] = [median(results.map((each) => each.seconds)), median(results.map((each) => each.pause))];
      const figures = [(statSync(row.file).size / 1e6).toFixed(0), seconds.toFixed(1), pause.toFixed(0)];
      table.push([row.label, results[0].records, ...figures, verdictOf(pause <= LONGEST_PAUSE_MS)]);
    }
  } finally {
    await browser.close();
  }
  workspace.keepOnlyFor();
  printTable(table);
  return table.every((row) => row.at(-1) !== verdictOf(false));
}
