import type { Severity } from './finding.js';

export interface Rule {
  id: string;
  area: string;
  severity: Severity;
  checks: string;
  /** One of RSA's documents, or our own inference. */
  source: string;
  fix: string;
  /** Writing on would lose or invent data, so `convert` and `enroll` treat it as an error whatever its setting. */
  blocksWriting: boolean;
}

type Entry = [level: Severity | 'blocking', checks: string, source: string, fix: string];

const OURS = 'Our own inference';
const MAPPING = "RSA's field mapping";
const contributionTip = (number: number): string => `RSA's Contribution tip ${number}`;
const enrollmentTip = (number: number): string => `RSA's Enrollment tip ${number}`;

const AREAS = {
  Reading: {
    'input-empty': ['error', 'An input holds at least one record.', OURS, 'Check the path, and export the file again.'],
    encoding: [
      'blocking',
      'An input is in an encoding that can be read, and an ESS file is plain ASCII.',
      OURS,
      'Name the encoding with --encoding. Repair an ESS file with rsa-ess convert FILE -o NEW.',
    ],
    'limit-exceeded': [
      'blocking',
      'Lines, cells, workbooks and members stay within the size limits.',
      OURS,
      'Check that this is the right file and that its line ends and quotes are intact.',
    ],
    'format-unknown': [
      'blocking',
      'An input is a CRA file with configured columns, a table with a title row, JSON Lines or an ESS file.',
      OURS,
      'Run rsa-ess init FILE to propose the columns or titles.',
    ],
    'record-length': [
      'blocking',
      'A record has the length of its layout, and a row no more cells than titles.',
      OURS,
      'Correct the line. If the layout itself differs, set cra.columns, or run rsa-ess spec learn on a file that RSA has accepted.',
    ],
    'column-repeated': [
      'blocking',
      'No two columns of a table give the same field.',
      OURS,
      'Rename or remove one of the columns, or choose one under headers in the configuration.',
    ],
    'column-ignored': [
      'warning',
      'No column is left out whose title resembles a field that would otherwise take a default.',
      OURS,
      'Name the column under headers in the configuration, or rename it if it is something else.',
    ],
    'row-ignored': [
      'warning',
      "What is left out but may be a person, such as a table's footnote or the end of a CRA line, is announced.",
      OURS,
      'If the row is a person, fill in the SSN and the amounts.',
    ],
    'totals-mismatch': [
      'error',
      "A table's totals row equals the sum of the rows above it.",
      OURS,
      'Look for a missing or changed row, and export the table again.',
    ],
    'field-required': [
      'blocking',
      'Every required field has a value.',
      "RSA's Enrollment tips 2, 5 and 6; otherwise our own inference",
      'Fill the field in the input, or give it under defaults in the configuration.',
    ],
    'field-invalid': [
      'blocking',
      'A value has the form of its field: a date, an amount in whole cents, a code.',
      OURS,
      'Correct the value where it was made.',
    ],
    'field-overflow': [
      'blocking',
      'A value fits its field. Nothing is ever cut.',
      OURS,
      "Correct the value. If RSA's field is wider, say so in a spec file.",
    ],
    'code-unknown': [
      'warning',
      "A code is in the spec's table, which may be incomplete.",
      OURS,
      "Correct the code, or translate a table's own under values in the configuration. If it is RSA's, add it in a spec file.",
    ],
  },
  Converting: {
    'pay-date-ambiguous': [
      'blocking',
      "A CRA record's month leads to exactly one pay date.",
      `${MAPPING} (Pay Date)`,
      'Add the pay date to the schedule or to the payroll rows, or pass --pay-date.',
    ],
    'group-unmapped': [
      'blocking',
      'A CRA classification has a contribution group.',
      `${MAPPING} (Contribution Group)`,
      "Add the classification under groups in the configuration, with the group from RSA's appendix.",
    ],
    'wages-missing': [
      'blocking',
      'Every record has wages, which CRA does not supply.',
      `${MAPPING} (Wages)`,
      'Supply the wages with --payroll FILE, or estimate them with --derive-wages.',
    ],
    'wages-derived': [
      'warning',
      'Estimated wages are announced for each batch.',
      OURS,
      'Supply the real wages with --payroll FILE.',
    ],
    'payroll-unmatched': [
      'blocking',
      'A payroll row has a CRA record, or else a contribution group.',
      OURS,
      "Correct the SSN or pay date, add the member's CRA record, or give the row a non-participating group.",
    ],
    'payroll-ambiguous': [
      'blocking',
      'A payroll row belongs to one CRA record.',
      OURS,
      'Give the payroll export a column that tells the records apart: employer, pay date, classification or group.',
    ],
    'enrollment-ambiguous': [
      'blocking',
      'The enrollments that could fill a field agree on it.',
      OURS,
      'Give the row its group and position status.',
    ],
    'contribution-mismatch': [
      'blocking',
      "The payroll rows' contributions add up to the CRA record's.",
      OURS,
      'Find which of the two is right, and correct the other.',
    ],
    'units-ambiguous': [
      'blocking',
      'Units belong to one pay date and one unit type.',
      OURS,
      'Give each payroll row its own actual and full-time units, of one type.',
    ],
    'batch-repeated': [
      'blocking',
      'A batch comes from one input and appears once.',
      OURS,
      'Leave out the copy. If the parts differ, join them into one table first.',
    ],
    'batch-already-sent': [
      'warning',
      'A batch is not also in the history, where its wages would count twice toward the IRS limit.',
      OURS,
      'Unless this batch corrects the earlier one, leave the earlier one out of --history.',
    ],
    'employer-not-grouped': [
      'blocking',
      "On a pipe, each employer's rows come together.",
      OURS,
      'Pass --regroup, or name the file instead of piping it.',
    ],
    'money-unbalanced': [
      'blocking',
      'The money written equals the money read.',
      OURS,
      'This is a fault in rsa-ess. Report it with a file from rsa-ess mask.',
    ],
  },
  'File structure': {
    'record-order': [
      'blocking',
      'Each batch is a header, its details and a footer.',
      MAPPING,
      'Restore the missing record, or remove the stray one.',
    ],
    'format-version': [
      'blocking',
      "A header's format version is the spec's.",
      `${MAPPING} (Format Version)`,
      'Write the version of this kind of file. Keep Contribution and Enrollment batches in separate files.',
    ],
    'employer-code': [
      'blocking',
      'An employer code is E, T or J and three letters or digits.',
      contributionTip(1),
      'Put the plan letter before the unit code. For a file name without it, set plan in the configuration.',
    ],
    'footer-missing': [
      'blocking',
      'Every batch ends with a footer.',
      MAPPING,
      'The file may be cut off: write it again.',
    ],
    'footer-mismatch': [
      'blocking',
      "A footer repeats its header's employer and frequency.",
      `${MAPPING} (footer note)`,
      'Find which of the two is right, and correct the other.',
    ],
    'trailing-newline': [
      'error',
      'Nothing follows the last footer.',
      `${contributionTip(9)} and Enrollment tip 8`,
      'Remove what follows the footer. rsa-ess convert FILE -o NEW does it, or rsa-ess enroll for an Enrollment file.',
    ],
    'batch-empty': ['warning', 'A batch has at least one detail.', OURS, 'Remove the batch, or restore its details.'],
  },
  Identity: {
    'ssn-invalid': [
      'error',
      'An SSN has nine digits and is one that the SSA could have issued.',
      `${enrollmentTip(4)}; SSA POMS RM 10201.035`,
      'Correct the SSN. Without a valid one, get a PID in the ESS portal.',
    ],
    'identity-missing': [
      'blocking',
      'A record has an SSN or a PID.',
      enrollmentTip(4),
      'Give the SSN, or get a PID in the ESS portal.',
    ],
    'pid-zeros': [
      'error',
      'A PID is not all zeros.',
      enrollmentTip(4),
      'Leave the PID blank when there is an SSN; otherwise give the real PID.',
    ],
    'pid-with-ssn': ['warning', 'The PID is blank when there is an SSN.', enrollmentTip(4), 'Leave the PID blank.'],
  },
  Contribution: {
    'pay-date-unscheduled': [
      'error',
      "Given a schedule, a scheduled batch's pay date is in it.",
      contributionTip(2),
      'Correct the pay date or frequency, or make the schedule match the ESS portal.',
    ],
    'period-unscheduled': [
      'error',
      "Given a schedule, a period is its pay date's or, as a correction, an earlier one's.",
      contributionTip(4),
      'Use the period dates entered in the ESS portal.',
    ],
    'period-order': ['error', 'A period does not end before it begins.', OURS, 'Correct the two dates.'],
    'summer-position': [
      'error',
      'Only TRS employers report summer positions.',
      contributionTip(5),
      'Report 0 for every ERS and JRF employee.',
    ],
    'reason-repeated': [
      'error',
      "A member's pay for one enrollment, period and reason is on one line.",
      contributionTip(6),
      'Combine the lines: rsa-ess convert FILE -o NEW does it.',
    ],
    'irs-limit': [
      'error',
      "Wages do not take a member's known total for the fiscal year past the IRS limit.",
      contributionTip(7),
      'Report the part above the limit as excess wages. List exempt members in the irsExempt file.',
    ],
    'contribution-on-excess': [
      'error',
      'There is no contribution where all the wages are excess.',
      contributionTip(7),
      'Refund the contribution, or list the member in the irsExempt file.',
    ],
    'contribution-rate': [
      'warning',
      'A contribution is within five cents (the rateTolerance setting) of a rate of its group or, without one, of its plan.',
      `${OURS}, from the published rates`,
      "Check the withholding. If the rate is right, set it for the member's group in the configuration.",
    ],
  },
  Enrollment: {
    'enrollment-repeated': [
      'error',
      "A person's enrollments differ in group, position status or begin date.",
      enrollmentTip(1),
      'Keep one of the records.',
    ],
    'enrollment-dates': ['error', 'An enrollment does not end before it begins.', OURS, 'Correct the two dates.'],
    'loa-date': [
      'error',
      'The LOA date is not before the begin date.',
      enrollmentTip(5),
      'For a person never on unpaid leave, use the begin date and status 00.',
    ],
    'name-period': ['error', 'Names and suffixes have no periods.', enrollmentTip(7), 'Remove the periods.'],
    'name-transliterated': [
      'warning',
      'Names changed to ASCII are announced.',
      OURS,
      'Check that the spelling matches what RSA has on record.',
    ],
    'retiree-status': [
      'error',
      'A retiree who has returned to work is seasonal.',
      enrollmentTip(3),
      'Set the position status to seasonal (03).',
    ],
  },
  'Contribution against enrollment': {
    'enrollment-missing': [
      'error',
      'A contribution has an enrollment of its group and position status during its period.',
      `${contributionTip(6)} and Enrollment tip 1`,
      'Enroll the member first, or correct the group or position status.',
    ],
    'unit-type-mismatch': [
      'error',
      "A contribution's unit type is its enrollment's.",
      enrollmentTip(6),
      'Report the same unit type in both files.',
    ],
    'frequency-mismatch': [
      'error',
      "A batch's frequency is that of its members' enrollments.",
      contributionTip(3),
      'Report the member under the enrolled frequency, or update the enrollment.',
    ],
    'contribution-missing': [
      'warning',
      'Every active regular employee who is not on leave is in each scheduled batch of their frequency.',
      enrollmentTip(3),
      "Add the member's pay, or send an enrollment with the end date or leave.",
    ],
  },
  Correcting: {
    'adjustment-unwritable': [
      'warning',
      'Every change between two files can be written as an increase or a decrease.',
      OURS,
      'Report this change to RSA in another way.',
    ],
  },
} satisfies Record<string, Record<string, Entry>>;

type Areas = typeof AREAS;
export type RuleId = { [Area in keyof Areas]: keyof Areas[Area] }[keyof Areas];

export const RULES: readonly Readonly<Rule>[] = Object.entries(AREAS).flatMap(([area, entries]) =>
  Object.entries<Entry>(entries).map(([id, [level, checks, source, fix]]) => ({
    id,
    area,
    severity: level === 'blocking' ? 'error' : level,
    checks,
    source,
    fix,
    blocksWriting: level === 'blocking',
  })),
);

export const RULES_BY_ID: ReadonlyMap<string, Readonly<Rule>> = new Map(RULES.map((rule) => [rule.id, rule]));
