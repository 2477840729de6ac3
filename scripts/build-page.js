// Builds dist/check.html. It needs the compiled library.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { DIST, ROOT, bundle, licencesOf } = require('./bundle.js');

const STAND_INS = './lib/page/browser/node';

/** @type {import('esbuild').BuildOptions} */
const FOR_BROWSERS = {
  platform: 'browser',
  format: 'iife',
  target: ['chrome111', 'firefox121', 'safari17'],
  minify: true,
  write: false,
};

/** The command's own code, with stand-ins for Node's modules. A module that is not listed here fails the build. */
function bundleWorker() {
  return bundle({
    ...FOR_BROWSERS,
    entryPoints: ['lib/page/browser/worker.ts'],
    alias: {
      'node:buffer': `${STAND_INS}/buffer.ts`,
      'node:crypto': `${STAND_INS}/crypto.mts`,
      'node:fs': `${STAND_INS}/fs.ts`,
      'node:path': 'path-browserify',
      'node:stream': 'readable-stream',
      stream: 'readable-stream',
      process: `${STAND_INS}/process.ts`,
    },
    inject: [`${STAND_INS}/globals.ts`],
    define: { __dirname: 'undefined', global: 'globalThis' },
    // These are loaded only for pipes, threads, archives and listeners, which the page never passes to a check.
    external: ['node:net', 'node:os', 'node:v8', 'node:worker_threads', 'node:zlib', 'saxes', 'yauzl'],
  });
}

function writePage() {
  const [page, worker] = [bundle({ ...FOR_BROWSERS, entryPoints: ['lib/page/browser/main.ts'] }), bundleWorker()];
  const { checkingPage } = require(join(DIST, 'lib/page/document.js'));
  const text = checkingPage({
    script: page.text,
    workerScript: worker.text,
    example: readFileSync(join(ROOT, 'examples/made-up-ess.txt'), 'latin1'),
    notices: `rsa-ess\n\n${readFileSync(join(ROOT, 'LICENSE'), 'utf8')}\n\n${licencesOf([page, worker])}`,
    version: JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
  });
  writeFileSync(join(DIST, 'check.html'), text);
}

module.exports = { writePage };
