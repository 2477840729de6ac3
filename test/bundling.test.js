// The library inside another program's bundle, on a job that is large enough for threads.
const { spawnSync } = require('node:child_process');
const { copyFileSync, mkdirSync, symlinkSync } = require('node:fs');
const { join } = require('node:path');
const { gzipSync } = require('node:zlib');
const { buildSync } = require('esbuild');
const t = require('tap');
const { batch } = require('./support/ess.js');
const { ENV, ROOT, job } = require('./support/run.js');
const { employers } = require('./support/streams.js');

/** It uses each part that the library loads only when needed: YAML, gzip, workbooks, learning and the HTML report. */
const PROGRAM = `
import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { convert, createConverter } from 'rsa-ess';

async function main() {
  let threads = 0;
  process.on('worker', () => threads++);
  const config = 'rsa-ess.yaml';
  await pipeline(createReadStream('all.csv.gz'), createConverter({ config }), createWriteStream('streamed.txt'));
  await convert('all.csv.gz', { config, jobs: 2, output: 'converted.txt', report: 'report.html' });
  const { ok } = await convert('pay.xlsx', { config, spec: 'accepted.txt' });
  const { name } = await convert('absent.csv').catch((error) => error);
  console.log(JSON.stringify({ ok, name, hasThreads: threads > 0 }));
}
main();
`;

const { folder, path, read, write } = job(t, {
  'program.mjs': PROGRAM,
  'all.csv.gz': gzipSync([...employers(80)].join('')),
  'accepted.txt': batch(),
  'bundles/worker.js': 'throw new Error("This worker is the program\'s own.");',
});
copyFileSync(join(__dirname, 'workbooks', 'libreoffice.xlsx'), path('pay.xlsx'));
mkdirSync(path('node_modules'));
symlinkSync(ROOT, path('node_modules/rsa-ess'), 'junction');

function run(script) {
  write({ 'streamed.txt': '', 'converted.txt': '' });
  const { stdout, stderr } = spawnSync(process.execPath, [script], {
    cwd: folder,
    env: { ...ENV, FORCE_COLOR: undefined },
    encoding: 'utf8',
  });
  return { stderr, ...JSON.parse(stdout || '{}'), texts: [read('streamed.txt'), read('converted.txt')] };
}

const { texts: wanted, ...unbundled } = run('program.mjs');
t.same(
  unbundled,
  { stderr: '', ok: true, name: 'FileError', hasThreads: true },
  'without a bundle, the job uses threads',
);
t.equal(wanted[0].match(/^D/gm).length, 40_000);

const BUILDS = {
  'module.mjs': { format: 'esm' },
  'minified.mjs': { format: 'esm', minify: true },
  'shimmed.mjs': {
    format: 'esm',
    banner: { js: "import { createRequire } from 'module'; const require = createRequire(import.meta.url);" },
  },
  'common.cjs': { format: 'cjs' },
  'own-conditions.cjs': { format: 'cjs', minify: true, conditions: [] },
};

for (const [name, options] of Object.entries(BUILDS)) {
  t.test(name, async (t) => {
    const outfile = path(`bundles/${name}`);
    const { warnings } = buildSync({
      entryPoints: [path('program.mjs')],
      outfile,
      bundle: true,
      platform: 'node',
      ...options,
    });
    t.same(warnings, []);
    const { texts, ...result } = run(outfile);
    t.same(result, { ...unbundled, hasThreads: false });
    t.ok(texts[0] === wanted[0] && texts[1] === wanted[1], 'the bytes are the same');
  });
}
