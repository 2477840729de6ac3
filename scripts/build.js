// Builds dist/: the library, the command's bundles and the JSON Schemas.
const { execFileSync } = require('node:child_process');
const { readdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const ROOT = join(__dirname, '..');
const DIST = join(ROOT, 'dist');

/** @returns {string[]} the packages that the bundles hold code of */
function bundle() {
  const { metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: {
      all: 'lib/cli/entries/all.ts',
      bulk: 'lib/cli/entries/bulk.ts',
      worker: 'lib/pipeline/threads/worker.ts',
      'accepted-file': 'lib/pipeline/accepted-file.ts',
    },
    outdir: 'dist/lib/bundle',
    bundle: true,
    platform: 'node',
    target: 'node20',
    minify: true,
    legalComments: 'none',
    metafile: true,
    // The same parser as ES modules, of which a bundle needs less. A small job starts a tenth sooner with it.
    alias: { yaml: './node_modules/yaml/browser/index.js' },
    // Only workbooks need the two packages, and only a run that learns its layout needs the bundle for that.
    external: ['saxes', 'yauzl', './accepted-file.js'],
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
    `The command's bundles hold code of these packages.\n\n${notices.join('\n\n')}`,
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

rmSync(DIST, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve('typescript/bin/tsc')], { cwd: ROOT, stdio: 'inherit' });
writeNotices(bundle());
writeSchemas();
