const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const t = require('tap');
const { ENV } = require('../support/run.js');
const TARGETS = require('./targets.js');

const words = [join(__dirname, 'run.js'), '--seed', '1', '--count', '150'];
const { status, stdout, stderr } = spawnSync(process.execPath, words, {
  env: { ...ENV, FORCE_COLOR: undefined },
  encoding: 'utf8',
});
t.same({ status, stderr }, { status: 0, stderr: '' });
for (const name of Object.keys(TARGETS))
  t.match(
    stdout,
    new RegExp(`^${name}: [1-9]\\d* read, [1-9]\\d* refused, 0 failed$`, 'm'),
    `${name} is both read and refused`,
  );
