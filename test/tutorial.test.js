// Follows docs/tutorial.md as a reader would: it types each command, and makes each change to the configuration.
const { cpSync, mkdirSync, readFileSync, renameSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { ROOT, job } = require('./support/run.js');

const PAGE = readFileSync(join(ROOT, 'docs', 'tutorial.md'), 'utf8');

/** Matches the whole output. A line of three dots stands for any lines. */
function patternOf(shown) {
  const escaped = shown.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`^${escaped.replaceAll('\\.\\.\\.\n', '(?:.*\n)+')}$`);
}

function type(t, { run, path }, command, shown) {
  const [program, ...words] = command.split(' ');
  if (program === 'mkdir') return mkdirSync(path(words[0]));
  if (program === 'mv') return renameSync(...words.map(path));
  t.equal(program, 'rsa-ess');
  const { status, stdout, stderr } = run(words);
  t.match((stdout + stderr).replaceAll('\\', '/'), patternOf(shown), command);
  t.equal(status, /^Failed/m.test(shown) || words[0] === 'diff' ? 1 : 0, 'its exit code');
}

/** The page leaves out the comments at the ends of the lines. */
function editConfiguration(t, { read, write }, diff) {
  const [before, after] = [/^-(.*)/gm, /^\+(.*)/gm].map((mark) => [...diff.matchAll(mark)].map(([, line]) => line));
  const lines = read('rsa-ess.yaml').split('\n');
  for (const [index, start] of before.entries()) {
    const at = lines.findIndex((line) => line.startsWith(start));
    t.ok(at >= 0, `the configuration has ${start}`);
    lines[at] = after[index];
  }
  write({ 'rsa-ess.yaml': lines.join('\n') });
}

t.test('the tutorial prints what it says', async (t) => {
  const city = job(t, { 'rsa-ess.yaml': undefined });
  cpSync(join(ROOT, 'examples', 'city'), city.folder, { recursive: true });
  for (const [, kind, block] of PAGE.matchAll(/^```(console|diff)\n(.*?)^```/gms)) {
    if (kind === 'diff') editConfiguration(t, city, block);
    else
      for (const [, command, shown] of block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) type(t, city, command, shown);
  }
  t.match(city.read('october.html'), 'Passed: no errors');
  t.match(city.run('show sent/contributions/2025-10-correction.txt').stdout, '208.13', 'it reached the last step');
});
