// What all the bundles have in common.
const { readdirSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { buildSync } = require('esbuild');

const ROOT = join(__dirname, '..');
const DIST = join(ROOT, 'dist');

/** @typedef {{ text: string, packageFolders: string[] }} Bundle `text` is that of a bundle that is not written. */

/**
 * @param {import('esbuild').BuildOptions} options
 * @returns {Bundle}
 */
function bundle(options) {
  const { metafile, outputFiles } = buildSync({
    absWorkingDir: ROOT,
    bundle: true,
    platform: 'node',
    target: 'node20',
    legalComments: 'none',
    ...options,
    // The same parser as ES modules, of which a bundle needs less. A small job starts a tenth sooner with it.
    alias: { yaml: './node_modules/yaml/browser/index.js', ...options.alias },
    metafile: true,
  });
  const paths = Object.keys(metafile.inputs).filter((path) => !path.startsWith('(disabled)'));
  const packageFolders = paths.flatMap((path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return { text: outputFiles?.[0].text ?? '', packageFolders };
}

/**
 * The licences of the packages that the bundles hold code of.
 * @param {Bundle[]} bundles
 */
function licencesOf(bundles) {
  const notices = [...new Set(bundles.flatMap(({ packageFolders }) => packageFolders))].map((folder) => {
    const licence = readdirSync(join(ROOT, folder)).find((file) => /^licen[cs]e/i.test(file)) ?? 'LICENSE';
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(join(ROOT, folder, licence), 'utf8')}`;
  });
  return [...new Set(notices)].sort().join('\n\n');
}

module.exports = { DIST, ROOT, bundle, licencesOf };
