// Builds dist/: the library, the bundles, the checking page and the JSON Schemas.
const { execFileSync } = require('node:child_process');
const { rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { DIST, ROOT, bundle, licencesOf } = require('./bundle.js');
const { writePage } = require('./build-page.js');

function bundleCommand() {
  return bundle({
    entryPoints: {
      all: 'lib/cli/entries/all.ts',
      bulk: 'lib/cli/entries/bulk.ts',
      'rsa-ess-worker': 'lib/pipeline/threads/rsa-ess-worker.ts',
      'accepted-file': 'lib/pipeline/accepted-file.ts',
    },
    outdir: 'dist/lib/bundle',
    minify: true,
    // Only workbooks need the two packages, and only a run that learns its layout needs the bundle for that.
    external: ['saxes', 'yauzl', './accepted-file.js'],
  });
}

/**
 * The library as Node loads it. One file loads in a third of the time of some hundred, and its workers start from their
 * bundle beside it. Its names are kept, so that a program's stack traces can be read.
 */
function bundleLibrary() {
  return bundle({ entryPoints: ['lib/index.ts'], outfile: 'dist/lib/bundle/library.js', external: ['saxes', 'yauzl'] });
}

/**
 * The library for other people's bundlers, which take it by the condition `module` in package.json. Node never does.
 * Our packages call require() for Node's own modules, which a bundle that is an ES module lacks. So this file holds
 * those packages, and brings a require() of its own.
 */
function bundleForBundlers() {
  const ownRequire = `import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(process.execPath);`;
  return bundle({
    entryPoints: ['lib/index.ts'],
    outfile: 'dist/for-bundlers.mjs',
    format: 'esm',
    banner: { js: ownRequire },
    define: { __dirname: 'undefined' },
    // These need no module of Node's.
    external: ['saxes', 'zod'],
  });
}

function writeSchemas() {
  const { toJSONSchema } = require('zod/mini');
  const schemas = {
    config: require(join(DIST, 'lib/settings/config/schema.js')).configSchema,
    spec: require(join(DIST, 'lib/settings/spec/schema.js')).specSchema,
  };
  for (const [name, schema] of Object.entries(schemas)) {
    const json = { title: `rsa-ess ${name}`, ...toJSONSchema(schema, { io: 'input', target: 'draft-7' }) };
    writeFileSync(join(DIST, `${name}.schema.json`), `${JSON.stringify(json, undefined, 2)}\n`);
  }
}

rmSync(DIST, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: ROOT, stdio: 'inherit' });
const licences = licencesOf([bundleCommand(), bundleLibrary(), bundleForBundlers()]);
writeFileSync(join(DIST, 'NOTICES.txt'), `The bundles in this folder hold code of these packages.\n\n${licences}`);
writePage();
writeSchemas();
