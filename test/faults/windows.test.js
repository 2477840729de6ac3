// What Windows does differently, imitated as its documentation describes it.
const { symlinkSync } = require('node:fs');
const t = require('tap');
const { BOB, TITLES, batch, cra, detail, row, table } = require('../support/ess.js');
const { imitating, job } = require('../support/run.js');

const BOTH = batch([detail({ ssn: BOB }), detail()]);

t.test('a console that cannot be asked what it is', async (t) => {
  const { run } = job(t, { 'pay.csv': table(TITLES, row()) });
  t.match(run('convert pay.csv', imitating({ console: true })), { status: 0, stdout: batch(), stderr: /Done/ });
  t.match(run('--help', imitating({ console: true })), { status: 0, stdout: /Usage/ });
});

for (const fileNumbers of ['large', '0', '18446744073709551615']) {
  t.test(`file numbers that are ${fileNumbers}`, async (t) => {
    const { run } = job(t, {
      'TXYZ1709.txt': cra() + cra({ ssn: BOB }),
      'pay.csv': table('SSN,Wages,Rate of Pay', '421550107,4000,4000', `${BOB},4000,4000`),
    });
    t.match(run('convert . --payroll ./pay.csv', imitating({ fileNumbers })), { status: 0, stdout: BOTH });
    t.equal(run('convert . --payroll pay.csv -o ./TXYZ1709.txt', imitating({ fileNumbers })).status, 2);
  });
}

t.test('wildcards that the shell has left alone', async (t) => {
  const { run, write } = job(t, {
    'in/a (1).csv': table(TITLES, row()),
    'in/late/B.CSV': table(TITLES, row({ employer: 'TABC' })),
    'in/~$a.csv': 'a lock file',
    'in/notes.txt': 'call RSA',
  });
  const both = run(['convert', 'in/a (1).csv', 'in/late/B.CSV']).stdout;
  t.match(both, /^HC01TXYZ.*HC01TABC/s);
  const converted = (...words) => run(['convert', ...words]).stdout;
  t.equal(converted('in/*.csv'), batch());
  t.equal(converted('in/? (1).*', '*/*/*.csv'), both, 'in folders too, and in any case');
  t.equal(converted('**/*.csv'), both);
  t.match(run('convert in/*.csv in/*.xlsx'), { status: 3, stdout: '', stderr: /in\/\*\.xlsx: there is no such file/ });

  write({
    'job/TXYZ1709.txt': cra(),
    'job/pay.txt': table('SSN,Wages,Rate of Pay', '421550107,4000,4000'),
    'sent/a.txt': batch(),
  });
  t.equal(converted('job/*.txt', '--payroll', 'job/p*'), batch(), 'the payroll is not an input too');
  t.equal(run('diff sent/*.txt s*/a.txt').status, 0);
  t.match(run('init job/*.txt -o -').stdout, /ssn: 1-9/);
});

t.test('a name with a star in it is taken as it is', { skip: process.platform === 'win32' }, async (t) => {
  const { run } = job(t, { '*.csv': table(TITLES, row()), 'b.csv': table(TITLES, row({ ssn: BOB })) });
  t.equal(run('convert *.csv').stdout, batch());
});

t.test('** reads each file once, also through a linked folder', async (t) => {
  const { run, path } = job(t, {
    'in/a/one.csv': table(TITLES, row()),
    'other/two.csv': table(TITLES, row({ employer: 'TABC' })),
  });
  symlinkSync(path('other'), path('in/b'), 'junction');
  const { stdout } = run('convert in');
  t.match(stdout, /^HC01TXYZ.*HC01TABC/s);
  for (const pattern of ['in/**/*.csv', 'in/**/*', 'in/**/**/*.*', 'in/**'])
    t.match(run(['convert', pattern]), { status: 0, stdout }, pattern);
});
