const t = require('tap');
const { convert } = require('rsa-ess');
const { CONFIG } = require('../support/ess.js');
const { call } = require('../support/run.js');

const AUGUST = { begin: '08012017', end: '08312017' };
const configured = (more) => ({ config: { ...CONFIG, ...more } });

/** Findings as `rule@line`, with `!` after an error. */
const marked = ({ findings }) =>
  findings.map(({ rule, line, severity }) => `${rule}${line ? `@${line}` : ''}${severity === 'error' ? '!' : ''}`);

/** A test that runs each `[files, findings, options]` through a command's function. */
function cases(name, each, work = convert) {
  t.test(name, async (t) => {
    for (const [title, [files, findings, options]] of Object.entries(each))
      t.strictSame(marked(await call(work, files, options)), findings, title);
  });
}

module.exports = { AUGUST, cases, configured, marked };
