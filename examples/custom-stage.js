// @ts-check
// Converts two CRA files with a stage and a rule of its own, to standard output.
//   node examples/custom-stage.js
const { createReadStream } = require('node:fs');
const { join } = require('node:path');
const { pipeline } = require('node:stream/promises');
const ess = require('rsa-ess');

const JOB = join(__dirname, 'job');

/** Who holds a summer position, which neither CRA nor this payroll export says. */
const SUMMER_STAFF = new Set(['423780321']);

/** @param {ess.EssRecord} record */
function markSummerStaff(record) {
  if (SUMMER_STAFF.has(record.ssn ?? '')) record.summer = true;
}

/** @type {ess.CustomRule} */
const largePayment = {
  id: 'large-payment',
  severity: 'warning',
  field: 'wages',
  fix: 'Have the business office approve it.',
  check: ({ wages = '0' }) => ess.toCents(wages) > 5000_00 && `The wages are ${wages}, which is more than 5000.00.`,
};

/** @type {ess.StageOptions} */
const options = {
  config: join(JOB, 'rsa-ess.yaml'),
  payroll: join(JOB, 'payroll.csv'),
  rules: [largePayment],
  onFinding: ({ severity, rule, member, message }) => console.error(`${severity} ${rule} ${member ?? ''}: ${message}`),
};

/** The payroll covers both employers, so the blocks of both files go into one mapper. */
async function* craBlocks() {
  for (const fileName of ['EABC1709.txt', 'TXYZ1709.txt']) {
    const bytes = createReadStream(join(JOB, 'cra', fileName));
    yield* bytes.compose(ess.splitLines({ ...options, fileName })).compose(ess.decodeRecords());
  }
}

pipeline(
  craBlocks(),
  ess.mapRecords(markSummerStaff),
  ess.mapCra(),
  ess.checkRules(),
  ess.encodeEss(),
  process.stdout,
).catch((error) => {
  console.error(error instanceof ess.RsaEssError ? error.message : error);
  process.exitCode = 1;
});
