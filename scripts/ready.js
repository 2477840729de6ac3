// Installs and builds whatever is missing or out of date, so that a fresh clone needs only Node.
const { execSync } = require('node:child_process');
const { readdirSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const ROOT = join(__dirname, '..');

/**
 * @param {string} path
 * @returns {number} when the file, or anything in the folder, last changed; 0 if there is none
 */
function changedAt(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  const inner = stats?.isDirectory() ? readdirSync(join(ROOT, path)).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inner);
}

/** @param {string} command */
function run(command) {
  // Standard output is kept for the data of the script that follows.
  execSync(command, { cwd: ROOT, stdio: ['ignore', 2, 2] });
}

try {
  if (changedAt('node_modules/typescript/package.json') === 0)
    run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  if (
    process.argv.includes('--force') ||
    changedAt('dist/.built') <
      Math.max(...['lib', 'scripts', 'examples/made-up-ess.txt', 'package.json', 'tsconfig.json'].map(changedAt))
  ) {
    run(`"${process.execPath}" scripts/build.js`);
    writeFileSync(join(ROOT, 'dist', '.built'), '');
  }
} catch {
  process.exitCode = 1; // The step that failed has said why.
}
