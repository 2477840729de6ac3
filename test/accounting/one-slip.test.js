// One slip in a clean job gives the same bytes, a finding, or a line of the summary that names it.
const assert = require('node:assert');
const fc = require('fast-check');
const t = require('tap');
const { convert } = require('rsa-ess');
const { coverageLines } = require('../../dist/lib/report/coverage-lines.js');
const { property } = require('../support/payments.js');
const { call } = require('../support/run.js');
const { SLIPS, cleanJobs, inputsOf } = require('./slips.js');

const choices = fc.array(fc.noBias(fc.nat(9999)), { minLength: 4, maxLength: 4 });
const summaryOf = (report) => coverageLines(report).join('\n');

for (const [name, slip] of Object.entries(SLIPS)) {
  property(t, name, [cleanJobs, choices], 25, async (job, draws) => {
    const clean = await call(convert, ...inputsOf(job));
    assert.deepStrictEqual(clean.findings, []);

    const files = structuredClone(job);
    const left = [...draws];
    const { named, unseen } = slip(files, (values) => values[left.pop() % values.length]) ?? {};
    const result = await call(convert, ...inputsOf(files));
    if (result.text === clean.text || result.findings.length > 0 || unseen) return;
    assert.ok(named?.(summaryOf(result)), `The output changed in silence.\n${summaryOf(result)}`);
    assert.ok(!named(summaryOf(clean)), 'The clean job has that line too.');
  });
}
