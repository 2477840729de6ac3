const { deepEqual, equal } = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const fc = require('fast-check');
const t = require('tap');
const { check, convert } = require('rsa-ess');
const { dollars, expectedOf, faultyJobs, filesOf, groupBy, jobs, property, sum } = require('../support/payments.js');
const { call, collector, job: folderOf, named } = require('../support/run.js');

const anyJobs = fc.oneof(jobs, faultyJobs);

function run(job, more) {
  const [files, options] = filesOf(job);
  return call(convert, files, { ...options, ...more });
}

/** How much a failed run has written before it stops is not promised. */
const promised = (result) => (result.written ? result : { ...result, text: undefined });

property(t, 'the bytes are those of an independent model, and money in is money out', [jobs], 200, async (job) => {
  const { ok, text, totals, moneyIn, findings } = await run(job);
  equal(ok, true, JSON.stringify(findings));
  equal(text, expectedOf(job));
  for (const name of ['wages', 'contribution', 'rsa1']) equal(moneyIn[name], dollars(sum(job.payments, name)));
  for (const name of ['contribution', 'rsa1']) equal(totals[name], moneyIn[name]);
  equal((Number(totals.wages) + Number(totals.excessWages)).toFixed(2), moneyIn.wages);
  equal(totals.members, groupBy(job.payments, ({ employer, member }) => employer + member).length);
});

property(t, 'what is written passes check, and converts to itself', [jobs], 40, async (job) => {
  const [, { config, history }] = filesOf(job);
  const files = { 'ess.txt': expectedOf(job) };
  equal((await call(check, files, { config, history })).errors, 0);
  equal((await call(convert, files, { config, history })).text, files['ess.txt']);
});

const shuffled = jobs.chain((job) =>
  fc.tuple(fc.constant(job), fc.shuffledSubarray(job.payments, { minLength: job.payments.length })),
);
property(t, "the order of an employer's rows changes no byte", [shuffled], 60, async ([job, others]) => {
  const payments = job.payments.map(({ employer }) => {
    const at = others.findIndex((other) => other.employer === employer);
    return others.splice(at, 1)[0];
  });
  equal((await run({ ...job, payments })).text, expectedOf(job));
});

property(t, 'chunk size changes nothing', [anyJobs, fc.constantFrom(1, 2, 7, 61)], 30, async (job, size) => {
  const [files, { config, payroll, history }] = filesOf(job);
  const cut = (some) => some && Object.entries(some).map(([name, text]) => named(name, text, size));
  const output = collector();
  const options = { config, payroll: cut(payroll), history: cut(history), regroup: true, output };
  const report = await convert(cut(files), options);
  deepEqual(promised({ ...report, text: output.text() }), promised(await run(job)));
});

const memories = fc.constantFrom(1, 600, 4000);
const tempDir = folderOf(t).folder;
property(t, 'spilling changes nothing', [anyJobs, memories, fc.boolean()], 60, async (job, sortMemory, keepGoing) => {
  deepEqual(promised(await run(job, { keepGoing, sortMemory, tempDir })), promised(await run(job, { keepGoing })));
  deepEqual(readdirSync(tempDir), ['rsa-ess.yaml']);
});

property(t, 'the number of jobs changes nothing', [anyJobs, fc.boolean()], 8, async (job, keepGoing) => {
  const alone = await run(job, { keepGoing, jobs: 1 });
  for (const count of [2, 3]) deepEqual(await run(job, { keepGoing, jobs: count }), alone);
});

property(t, 'the number of jobs changes nothing for named files', [anyJobs], 8, async (job) => {
  const [files, { config, payroll = {}, history = {} }] = filesOf(job);
  const { path } = folderOf(t, { ...files, ...payroll, ...history });
  const paths = (some) => Object.keys(some).map(path);
  const withJobs = async (count) => {
    const output = collector();
    const options = { config, payroll: paths(payroll), history: paths(history), output, jobs: count };
    return promised({ ...(await convert(paths(files), options)), text: output.text() });
  };
  const alone = await withJobs(1);
  if (alone.ok) equal(alone.text, expectedOf(job));
  for (const count of [2, 3]) deepEqual(await withJobs(count), alone);
});

property(t, 'a faulty job never gives a valid file, unless of its clean batches', [faultyJobs], 60, async (job) => {
  const [, { config, history }] = filesOf(job);
  const passes = async ({ text }) => (await call(check, { 'ess.txt': text }, { config, history })).ok;
  const [stopped, kept] = [await run(job), await run(job, { keepGoing: true })];
  equal(await passes(stopped), stopped.ok);
  equal(await passes(kept), kept.written);
  deepEqual(kept.findings, stopped.findings);
});
