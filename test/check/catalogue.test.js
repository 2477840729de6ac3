const { readFileSync } = require('node:fs');
const t = require('tap');
const { rules } = require('rsa-ess');
const { PAGE, rulesPage } = require('../../scripts/rules-page.js');
const { job } = require('../support/run.js');

t.test('docs/rules.md is made from the catalogue', async (t) => {
  t.equal(readFileSync(PAGE, 'utf8'), rulesPage(), 'if not, run node scripts/rules-page.js');
});

t.test('rsa-ess rules', async (t) => {
  const { run } = job(t);
  const { status, stdout } = run('rules');
  t.equal(status, 0);
  t.notMatch(stdout, /.{81}/);
  const unwrapped = stdout.replace(/\s+/g, ' ');
  for (const { id, checks, source, fix } of rules) {
    t.match(unwrapped.slice(unwrapped.indexOf(` ${id} (`)), `) Checks: ${checks} Source: ${source} Fix: ${fix} `, id);
    t.match(source, /^(RSA's|Our own inference)/);
  }
  t.match(run('rules Name-Period'), {
    status: 0,
    stdout: /^name-period \(error\)\n.*\n {2}Source: RSA's Enrollment tip 7\n {2}Fix: [^(]*$/,
  });
  t.match(run('rules irs-limt'), { status: 2, stderr: /Did you mean irs-limit\?/ });
  t.match(run('rules footer'), { status: 2, stderr: /footer-missing or footer-mismatch/ });
});
