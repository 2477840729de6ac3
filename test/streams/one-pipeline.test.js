// The command, convert(), createConverter and the five stages are one pipeline, on one thread or several.
const { deepEqual, equal } = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { existsSync, rmSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { CONFIG, TITLES, batch, detail, row, table } = require('../support/ess.js');
const { PATHS } = require('../support/paths.js');
const { expectedOf, faultyJobs, filesOf, groupBy, jobs, property } = require('../support/payments.js');
const { ENV, job, preloading } = require('../support/run.js');
const spy = require('../support/worker-spy.js');

const plain = (value) => JSON.parse(JSON.stringify(value));
const sorted = (findings) => findings.map((finding) => JSON.stringify(finding)).sort();

/** A job as one input file. CRA records get the employer and month of their file's name as columns. */
function writeJob(payments) {
  const [files, { config, payroll = {}, history = {} }] = filesOf(payments);
  const records = Object.entries(files).map(([name, text]) => text.replaceAll('\r\n', `${name.slice(0, 8)}\r\n`));
  const cra = { columns: { ...config.cra.columns, employer: '61-64', month: '65-68' } };
  const folder = job(t, {
    input: files['all.csv'] ?? records.join(''),
    'rsa-ess.yaml': JSON.stringify({ ...config, cra }),
    ...payroll,
    ...history,
  });
  const pathsOf = (some) => Object.keys(some).map(folder.path);
  return {
    folder,
    options: { config: folder.path('rsa-ess.yaml'), payroll: pathsOf(payroll), history: pathsOf(history) },
  };
}

function runCommand({ path, read, run }, { payroll, history, jobs, keepGoing }) {
  rmSync(path('out.txt'), { force: true });
  const flags = [
    ...payroll.flatMap((file) => ['--payroll', file]),
    ...history.flatMap((file) => ['--history', file]),
    ...(keepGoing ? ['--keep-going'] : []),
  ];
  const words = ['convert', path('input'), '-o', 'out.txt', '--report', 'r.json', '--jobs', `${jobs}`, ...flags];
  const { stdout } = run(words, { env: { NODE_OPTIONS: preloading('worker-spy.js'), PRINT_WORKER_ANSWERS: '1' } });
  const text = existsSync(path('out.txt')) ? read('out.txt') : undefined;
  return { text, report: JSON.parse(read('r.json')), answers: Number(stdout) };
}

/** How many jobs of each sort were drawn. */
const seen = { clean: 0, faulty: 0, keptGoing: 0, regrouped: 0 };

async function agreeOnEveryPath(given, isGrouped, keepGoing) {
  const payments = isGrouped ? groupBy(given.payments, ({ employer }) => employer).flat() : given.payments;
  const { folder, options: files } = writeJob({ ...given, payments });
  let first;
  for (const jobs of [1, 2]) {
    const options = { ...files, jobs, keepGoing, regroup: !isGrouped };
    // Under keepGoing the work stays on the main thread.
    const usesThreads = jobs > 1 && !keepGoing;
    const command = runCommand(folder, options);
    equal(command.answers > 0, usesThreads, 'the threads of the command');
    for (const [name, convert] of Object.entries(PATHS)) {
      const before = spy.answers;
      const { text, report, reports = [], heard, error } = await convert(folder.path('input'), options);
      first ??= { text, report };
      equal(spy.answers > before, usesThreads, `the threads of ${name}`);
      equal(text, first.text, `the bytes of ${name}`);
      for (const each of [report, ...reports]) deepEqual(each, first.report, `the report of ${name}`);
      deepEqual(sorted(heard), sorted(report.findings), `what the listeners of ${name} hear`);
      if (reports.length > 0) equal(error?.code, report.written ? undefined : 'RSA_ESS_DATA');
    }
    deepEqual(command.report, plain(first.report));
    equal(command.text, first.report.written ? first.text : undefined);
  }
  if (first.report.ok) equal(first.text, expectedOf({ ...given, payments }));
  seen[first.report.ok ? 'clean' : first.report.written ? 'keptGoing' : 'faulty']++;
  seen.regrouped += Number(!isGrouped);
}

t.setTimeout(300_000);

const [never, coin] = [fc.constant(false), fc.noBias(fc.boolean())];
property(t, 'clean jobs agree on every path', [jobs, coin, never], 6, agreeOnEveryPath);
property(t, 'faulty jobs agree on every path', [faultyJobs, coin, never], 10, agreeOnEveryPath);
property(t, 'so do their clean batches', [faultyJobs, coin, fc.constant(true)], 5, agreeOnEveryPath);

t.test('the jobs drawn were of every sort', async (t) => {
  for (const [sort, count] of Object.entries(seen)) t.ok(count >= 3, `${count} ${sort}`);
});

t.test('a fault in summing is caught on every path, and no whole file comes of it', async (t) => {
  const { path, read, run, folder } = job(t, { 'in.csv': table(TITLES, row(), row()) });
  const env = { RSA_ESS_DEBUG: '1', NODE_OPTIONS: `--conditions=rsa-ess-unbundled ${preloading('summing-fault.js')}` };
  const judge = (name, { ok, written, findings }) => {
    t.same({ ok, written }, { ok: false, written: false }, name);
    t.match(findings[0], { rule: 'money-unbalanced', message: /600.00 of contribution came in, but 599.99 would go/ });
  };
  for (const options of [{ jobs: 1 }, { jobs: 2 }, { jobs: 1, keepGoing: true }]) {
    const flags = `--jobs ${options.jobs}${options.keepGoing ? ' --keep-going' : ''}`;
    t.equal(run(`convert in.csv -o out.txt --report r.json ${flags}`, { env }).status, 1);
    judge(`the command ${flags}`, JSON.parse(read('r.json')));
    t.notOk(existsSync(path('out.txt')));

    const program = `(async () => {
      for (const [name, convert] of Object.entries(require(${JSON.stringify(require.resolve('../support/paths.js'))}).PATHS))
        console.log(JSON.stringify({ name, ...(await convert('in.csv', ${JSON.stringify({ config: CONFIG, ...options })})) }));
    })()`;
    const { stdout } = spawnSync(process.execPath, ['-e', program], {
      cwd: folder,
      env: { ...ENV, ...env },
      encoding: 'utf8',
    });
    const results = stdout.trim().split('\n').map(JSON.parse);
    t.same(
      results.map(({ name }) => name),
      Object.keys(PATHS),
    );
    for (const { name, report, text } of results) {
      judge(`${name} ${flags}`, report);
      t.notMatch(text, /\nF/);
    }
  }
  t.equal(
    run('convert in.csv').stdout,
    batch([detail({ wages: 8000, contribution: 600, units: 320 })]),
    'without the fault',
  );
});
