// Builds dist/: the library, the command's bundle with its code cache, and the JSON Schemas.
const { execFileSync } = require('node:child_process');
const { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const ROOT = join(__dirname, '..');
const DIST = join(ROOT, 'dist');

/** @returns {string[]} the packages that the bundle holds code of */
function bundle() {
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: ['lib/bundle/entry.ts'],
    outfile: 'dist/lib/bundle/bundle.js',
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    legalComments: 'none',
    metafile: true,
    // A usual job needs none of these.
    external: ['saxes', 'yauzl', 'yaml'],
    // commander loads this, and with it the network modules, for a feature that the command does not use.
    alias: { 'node:child_process': 'node:events' },
    banner: { js: '(function (module, require, __dirname) {"use strict";' },
    footer: { js: '})' },
  });
  const names = Object.keys(metafile.inputs).flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  return [...new Set(names)].sort();
}

/** @param {string[]} packages */
function writeNotices(packages) {
  const notices = packages.map((name) => {
    const folder = join(ROOT, 'node_modules', name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file)) ?? 'LICENSE';
    return `${name}\n\n${readFileSync(join(folder, licence), 'utf8')}`;
  });
  writeFileSync(
    join(DIST, 'NOTICES.txt'),
    `The command's bundle holds code of these packages.\n\n${notices.join('\n\n')}`,
  );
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

/** V8 compiles a function when it first runs, so the cache is taken after the example job. */
function writeCodeCache() {
  const folder = mkdtempSync(join(tmpdir(), 'rsa-ess-build-'));
  const job = ['convert', 'cra', '--payroll', 'payroll.csv', '-o', join(folder, 'ess.txt')];
  const warmUp = `const bundle = require(${JSON.stringify(join(DIST, 'lib/bundle/launch.js'))}).loadBundle();
    process.on('exit', bundle.saveCodeCache);
    bundle.main(${JSON.stringify(job)});`;
  try {
    writeFileSync(join(folder, 'warm-up.js'), warmUp);
    execFileSync(process.execPath, [join(folder, 'warm-up.js')], { cwd: join(ROOT, 'examples', 'job'), stdio: 'pipe' });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

rmSync(DIST, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: ROOT, stdio: 'inherit' });
writeNotices(bundle());
writeSchemas();
writeCodeCache();
