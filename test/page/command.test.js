const t = require('tap');
const { readFileSync } = require('node:fs');
const { job } = require('../support/run.js');

const SHIPPED = readFileSync(require.resolve('rsa-ess/check.html'), 'latin1');

t.test('page writes the file that the package ships', async (t) => {
  const { run, read } = job(t);
  t.match(run('page -o check.html'), { status: 0, stdout: /^$/, stderr: /Wrote check.html/ });
  t.ok(read('check.html') === SHIPPED);
  t.ok(Buffer.from(run('page').stdout).toString('latin1') === SHIPPED);
  t.match(run('page -o missing/check.html'), { status: 3 });
});

t.test('the page refers to no other file, and holds the licences of its packages', async (t) => {
  const markup = SHIPPED.replace(/<script[^>]*>.*?<\/script>/gs, '');
  t.notMatch(markup, /\b(src|href)=|url\(|@import/);
  t.match(markup, /default-src 'none'.*connect-src 'none'/);
  for (const name of ['split2', 'pumpify', 'zod', 'readable-stream']) t.match(markup, `\n${name}\n`);
});
