import type { Severity } from './finding.js';

export interface Rule {
  id: string;
  area: string;
  severity: Severity;
  checks: string;
  /** One of RSA's documents, or our own inference. */
  source: string;
  fix: string;
  /** A file written despite it would lose or invent data, so `convert` and `enroll` treat it as an error whatever its setting. */
  blocksWriting: boolean;
}

type Entry = [level: Severity | 'blocking', checks: string, source: string, fix: string];

const OURS = 'Our own inference';
const MAPPING = "RSA's field mapping";
const contributionTip = (number: number): string => `RSA's Contribution tip ${number}`;
const enrollmentTip = (number: number): string => `RSA's Enrollment tip ${number}`;

const AREAS = {
  Reading: {
    'input-empty': [
      'error',
      'An input holds at least one record.',
      OURS,
      'Open the file. If it is empty, export it again from your payroll system; otherwise correct the path in the command.',
    ],
    encoding: [
      'blocking',
      'An input is in an encoding that can be read, and an ESS file is plain ASCII.',
      OURS,
      'Save the file as UTF-8, or add --encoding ebcdic for a mainframe file. For an ESS file, run rsa-ess convert FILE -o NEW.',
    ],
    'limit-exceeded': [
      'blocking',
      'Lines, cells, workbooks and members stay within the size limits.',
      OURS,
      'Open the file at this line. Close any open quote and restore lost line ends, or name the right file in the command.',
    ],
    'format-unknown': [
      'blocking',
      'An input is a CRA file with configured columns, a table with a title row, JSON Lines or an ESS file.',
      OURS,
      'Run rsa-ess init FILE, which writes the columns or titles that it finds to rsa-ess.yaml.',
    ],
    'record-length': [
      'blocking',
      'A record is as long as its layout says, and a row of a table has no more cells than there are titles.',
      OURS,
      'Make this line as long as the others, with each value in its columns. If all lines are reported, correct cra.columns in the configuration, or for an ESS file run rsa-ess spec learn on one that RSA has accepted.',
    ],
    'column-repeated': [
      'blocking',
      'No two columns of a table give the same field.',
      OURS,
      'Name the right one under headers in the configuration, or rename the other in the table.',
    ],
    'column-ignored': [
      'warning',
      'No unread column seems to matter. One does if it looks like a field that was filled in from elsewhere, holds a further part of an amount, shows a gross pay above the wages, or marks rows as void.',
      OURS,
      'Name the column under headers in the configuration. If it does not matter, list its title under ignoreColumns.',
    ],
    'row-ignored': [
      'warning',
      "Skipped text, such as a footnote or the end of a CRA line, does not look like a person's record.",
      OURS,
      'If the row is a person, fill in the SSN and the amounts. If it is not, delete it from the file.',
    ],
    'input-cut-off': [
      'warning',
      'A table does not end in the middle of its last amount.',
      OURS,
      'The file may be cut off, with rows lost: export or copy it again. If the amount is right, write it with two decimals.',
    ],
    'totals-mismatch': [
      'error',
      "A table's totals row equals the sum of the rows above it, and a CRA trailer agrees with its details.",
      OURS,
      'A row above the total is missing or was changed. Export the table again from your payroll system, with no filter on.',
    ],
    'gross-mismatch': [
      'error',
      "A paycheck's kinds of pay add up to its gross pay, where the configuration names that column.",
      OURS,
      'Find the column or pay code that holds the difference, and list it under earnings or values.reason in the configuration. Pay that bears no contribution is non-pensionable.',
    ],
    'deduction-sign': [
      'error',
      "Most of a register's contributions are deductions. If most read as refunds, their sign is probably reversed.",
      OURS,
      'Set deductionSign in the configuration to the way in which your register writes its deductions.',
    ],
    'void-unpaired': [
      'warning',
      'Where skipRows leaves out voided rows, a paycheck and its reversal are both left out or both kept.',
      OURS,
      'Leave out both the paycheck and its reversal, or neither. To keep both, take the value out of skipRows.',
    ],
    'field-required': [
      'blocking',
      'Every required field has a value.',
      "RSA's Enrollment tips 2, 5 and 6; otherwise our own inference",
      'Type the value into this row. If it is the same for everyone, give it under defaults in the configuration.',
    ],
    'field-invalid': [
      'blocking',
      'A value has the form of its field: a date, an amount in whole cents, a code.',
      OURS,
      'Open the file at this line, and retype the value in the form that the message gives.',
    ],
    'field-overflow': [
      'blocking',
      'A value fits the width of its field. Nothing is shortened, except text that the spec allows to be cut.',
      OURS,
      "Look for a slipped decimal point or a value in the wrong column, and retype it on this line. If RSA's field is wider than ours, run rsa-ess spec learn on a file that RSA has accepted.",
    ],
    'code-unknown': [
      'warning',
      "A code is in the spec's table, which may be incomplete.",
      OURS,
      "Retype the code on this line as one of those listed. If it is your payroll system's own, translate it under values in the configuration; if it is RSA's, add it under codes in a spec file.",
    ],
    'row-repeated': [
      'warning',
      "No row or ESS detail is an exact copy of another in its batch, unless the CRA record's contribution shows that both were paid. Copies are an error if a whole input is a copy, or if every row of a batch with several members is repeated. In a register of pay codes, one paycheck's RSA-1 is not repeated on each of its rows.",
      OURS,
      'If this is one payment, delete the copy from the file. If there were two, export a column that tells them apart, such as the check number.',
    ],
    'source-conflict': [
      'error',
      'At least one record belongs to the employer that --employer names.',
      OURS,
      "Rename the CRA file after its employer and month, as in TXYZ1709.txt, or correct the table's employer column. If the records are right, leave out --employer.",
    ],
  },
  Converting: {
    'pay-date-ambiguous': [
      'blocking',
      "A CRA record's month leads to exactly one pay date.",
      `${MAPPING} (Pay Date)`,
      'Give the payroll export a Pay Date column, or add the missing date under schedule in the configuration. If the month had one pay date, pass it as --pay-date 2017-09-29.',
    ],
    'month-undivided': [
      'warning',
      "--pay-date does not put a whole CRA month on one of the month's several pay dates.",
      `${OURS}, from Contribution tip 2`,
      'Leave out --pay-date, and pass --payroll with an export that has a row for each payment and a Pay Date column.',
    ],
    'group-unmapped': [
      'blocking',
      'A CRA classification has a contribution group.',
      `${MAPPING} (Contribution Group)`,
      'Add the classification under groups in the configuration, as in groups: { "10": { group: YOURGROUP } }. The groups are in Appendix I of RSA\'s field mapping.',
    ],
    'group-replaced': [
      'warning',
      "A payroll row's group is the one that its CRA record's classification maps to.",
      OURS,
      "If the classification is right, correct or empty the group in the payroll row. If the row is right, correct the member's classification in the CRA file, or its entry under groups in the configuration.",
    ],
    'wages-missing': [
      'blocking',
      'Every record has wages, which CRA does not supply.',
      `${MAPPING} (Wages)`,
      'Supply the wages with --payroll FILE, or estimate them with --derive-wages.',
    ],
    'wages-derived': [
      'warning',
      'The wages of a batch are real ones, and not estimated from the contribution by --derive-wages.',
      OURS,
      'Export the real wages from your payroll system, and pass the file as --payroll FILE.',
    ],
    'payroll-unmatched': [
      'blocking',
      'Each payroll row has a CRA record. A row needs none if its group does not contribute, or if it has no pensionable wages below the IRS limit.',
      OURS,
      "If the member contributes, add the CRA record, or correct the row's SSN or pay date. If not, give the row your non-participating group in a Contribution Group column.",
    ],
    'payroll-outside': [
      'error',
      'Each employer and month in the payroll export has a CRA file or another input in the run. Its rows are never written without one.',
      OURS,
      'Add the CRA file of that month to the command, or correct the rows if their employer or pay date is mistyped. To leave the rows out on purpose, add to the configuration: rules: { payroll-outside: off }',
    ],
    'staff-unmatched': [
      'error',
      'With a staff list, each row matches one person in it, by SSN or by employee number.',
      OURS,
      'Add the person to the staff list, or correct the SSN or the employee number in whichever file has it wrong. Keep people who have left in the list until their last pay is reported.',
    ],
    'payroll-ambiguous': [
      'blocking',
      'A payroll row belongs to one CRA record.',
      OURS,
      'Add a column to the payroll export that tells the records apart: Employer Code, Pay Date, Classification or Contribution Group.',
    ],
    'payroll-differs': [
      'warning',
      'If a record and its payroll row both give the wages or RSA-1, they give the same amount.',
      OURS,
      "Compare both with the member's pay stub, and correct the wrong one. To use the payroll's amounts for everyone, take that field out of the input, or out of cra.columns in the configuration.",
    ],
    'enrollment-ambiguous': [
      'blocking',
      'When a row takes a field from the enrollments, and the member has several, they agree on that field.',
      OURS,
      "Fill in the row's Contribution Group and Position Status columns, or send an Enrollment record that ends the old enrollment.",
    ],
    'enrollment-changed': [
      'warning',
      "When a member's group or position status changes within a period, each row says which it is for.",
      contributionTip(6),
      "Split the member's pay into a row for each enrollment, and fill in each row's Contribution Group and Position Status columns.",
    ],
    'contribution-mismatch': [
      'blocking',
      "The payroll rows' contributions add up to the CRA record's.",
      OURS,
      "Compare both with the member's pay stubs. Add the missing payment to the payroll export or delete the extra one, or retype the contribution in the CRA file.",
    ],
    'units-ambiguous': [
      'blocking',
      "It is clear which pay date the hours or days belong to, and hours are not mixed with days. If any of a member's payroll rows has units, the rows of regular pay have them too.",
      OURS,
      "Fill in the Actual Units and Full-Time Units columns in each of the member's payroll rows, all in hours or all in days.",
    ],
    'batch-repeated': [
      'blocking',
      'A batch comes from one input and appears once. In diff, neither the old nor the new files hold the same batch twice.',
      OURS,
      'If one is a copy, take it out of the command or the folder. If one is a correction of the other, give each to the command by itself. If they are tables of different payments, paste their rows into one table.',
    ],
    'batch-already-sent': [
      'warning',
      'A batch is not among the files already sent, and does not repeat the members, periods and wages of another pay date. In diff, no batch is in two of the old files, or in two of the new ones.',
      OURS,
      'Do not upload the batch twice. If it replaces one that RSA did not accept, take that file out of the history. To convert a month again for rsa-ess diff, add --no-history.',
    ],
    'ytd-mismatch': [
      'warning',
      "Where a column of year-to-date wages changes how much is above the IRS limit, it agrees with the files already sent. On the fiscal year's first pay date it is zero.",
      `${OURS}, from Contribution tip 7`,
      "Exports usually count by calendar year and include the current check, but the limit needs the fiscal year's wages before this pay date. Delete the YTD Wages column, and pass the files already sent as --history FOLDER.",
    ],
    'employer-not-grouped': [
      'blocking',
      'When the input is a pipe, all the rows of one employer are next to each other.',
      OURS,
      'Add --regroup to the command, or name the file instead of piping it.',
    ],
    'money-unbalanced': [
      'blocking',
      'The money written equals the money read.',
      OURS,
      "This is a fault in rsa-ess, not in your data. Upload nothing from this run, and send this message to the package's maintainers.",
    ],
  },
  'File structure': {
    'record-order': [
      'blocking',
      'Each batch is a header, its details and a footer.',
      MAPPING,
      'Edit the file so that each batch is one H line, its D lines and one F line, or export it again.',
    ],
    'format-version': [
      'blocking',
      'A header has the format version that the spec expects.',
      `${MAPPING} (Format Version)`,
      'Retype the version in this header as the message gives it. Keep Contribution and Enrollment batches in separate files.',
    ],
    'employer-code': [
      'blocking',
      'An employer code is E, T or J and three letters or digits.',
      contributionTip(1),
      'Put T, E or J (for TRS, ERS or JRF) before the unit code, as in TXYZ. Or add your plan to the configuration, as in plan: TRS',
    ],
    'footer-missing': [
      'blocking',
      'Every batch ends with a footer.',
      MAPPING,
      'The file may be cut off, with details lost. Export or copy it again.',
    ],
    'footer-mismatch': [
      'blocking',
      "A footer repeats its header's employer and frequency.",
      `${MAPPING} (footer note)`,
      'Retype the footer with the employer and frequency of its header. If the header is the wrong one, retype that.',
    ],
    'trailing-newline': [
      'error',
      'Nothing follows the last footer.',
      `${contributionTip(9)} and Enrollment tip 8`,
      'Open the file in a text editor, and delete everything after the last footer, even an empty line. Or run rsa-ess convert FILE -o NEW, or rsa-ess enroll for an Enrollment file.',
    ],
    'batch-empty': [
      'warning',
      'A batch has at least one detail.',
      OURS,
      'Delete this header and its footer, or export the file again if the batch should have members.',
    ],
  },
  Identity: {
    'ssn-invalid': [
      'error',
      'An SSN has nine digits and is one that the Social Security Administration could have issued.',
      `${enrollmentTip(4)}; SSA POMS RM 10201.035`,
      "Retype the SSN on this line from the member's Social Security card. For a member who has none, get a PID in the ESS portal.",
    ],
    'identity-missing': [
      'blocking',
      'A record has an SSN or a PID.',
      enrollmentTip(4),
      "Type the member's SSN into this line. For a member who has none, get a PID in the ESS portal and give it in the PID field.",
    ],
    'pid-zeros': [
      'error',
      'A PID is not all zeros.',
      enrollmentTip(4),
      'On this line, blank the PID if there is an SSN. Otherwise type the PID that the ESS portal gave the member.',
    ],
    'pid-with-ssn': [
      'warning',
      'The PID is blank when there is an SSN.',
      enrollmentTip(4),
      'Blank the PID on this line, since RSA wants it only in place of an SSN.',
    ],
    'ssn-shared': [
      'warning',
      'Rows of one batch with one SSN have one name.',
      OURS,
      "If these are two people, retype the wrong SSN from that member's Social Security card. If they are one, spell the name alike in both rows.",
    ],
  },
  Contribution: {
    'pay-date-unscheduled': [
      'error',
      'If the configuration has a schedule, each scheduled batch is on one of its pay dates.',
      contributionTip(2),
      'Retype the pay date or frequency as it stands in the ESS portal. If the portal has this date, add it under schedule in the configuration. For an off-cycle payroll, give the context unscheduled.',
    ],
    'period-unscheduled': [
      'error',
      'If the configuration has a schedule, each pay period is the one listed for its pay date. An earlier period of the schedule passes as a correction.',
      contributionTip(4),
      'Retype the period on this line as it stands in the ESS portal. If the portal has this period, add it under schedule in the configuration.',
    ],
    'period-order': [
      'error',
      'A period does not end before it begins.',
      OURS,
      'Retype the period on this line with the earlier date first. Check the year of each date.',
    ],
    'summer-position': [
      'error',
      'Only TRS employers report summer positions.',
      contributionTip(5),
      'Set the summer position to 0 on this line, and for every other ERS or JRF employee.',
    ],
    'reason-repeated': [
      'error',
      "A member's pay for one enrollment, period and reason is on one line. Two enrollments in the period allow two lines.",
      contributionTip(6),
      'If both are real payments, combine the lines with rsa-ess convert FILE -o NEW. If the member has two enrollments in the period, add --enrollment FILE to the command.',
    ],
    'irs-limit': [
      'error',
      "Wages do not take a member's known total for the fiscal year past the IRS limit.",
      contributionTip(7),
      'On this line, move the part above the limit from the wages to the wages that exceed the IRS limit. If the member is exempt, list the SSN in the file that irsExempt names in the configuration.',
    ],
    'contribution-on-excess': [
      'error',
      'Nothing is withheld from a payment that is wholly above the IRS limit.',
      contributionTip(7),
      'Refund the contribution, and set it to 0 on this line. If the member is exempt from the limit, list the SSN in the file that irsExempt names in the configuration.',
    ],
    'contribution-rate': [
      'warning',
      "A contribution is the right percentage of the wages, to within five cents (rateTolerance in the configuration). That is the group's configured rate, or else any published rate of the plan.",
      `${OURS}, from the published rates`,
      'Compare the wages and the contribution on this line with the pay stub, and retype the wrong one. If the rate is right, give it under groups in the configuration, as in { group: YOURGROUP, rate: 7.5 }.',
    ],
    'overtime-cap': [
      'warning',
      "A member's pensionable overtime in a fiscal year stays within the cap: 20% of base pay in Tier 1, and 25% in Tier 2 or where the group has no tier. The rule only warns, and no money is moved.",
      `${OURS}, from Alabama's Act 2012-302`,
      'Put the overtime above the cap on a line of its own, with the payment reason non-pensionable-overtime and no contribution. If the base pay is wrong, retype the rate of pay and its type.',
    ],
  },
  'Unlikely values': {
    'units-implausible': [
      'warning',
      "Units are at most 24 hours or one day for each day of the period, and a week's scheduled units at most 100 hours or 7 days.",
      `${OURS}, from Enrollment tip 6`,
      'Retype the units on this line for this pay period alone. If the number is right, correct its type of units, which is hours or days.',
    ],
    'wages-implausible': [
      'warning',
      "Regular wages are at most ten times what the rate of pay gives for the period, and RSA-1 is at most the member's wages in the batch.",
      OURS,
      'Retype the wages or the rate of pay on this line. If both are right, correct the type of rate: hourly, daily, per-period or yearly.',
    ],
    'dates-implausible': [
      'warning',
      'A date is neither before 1940 nor more than a year ahead, and a period of regular pay is at most twice as long as its frequency.',
      OURS,
      'Retype the date with the right year, in the file, the option or the schedule that gives it.',
    ],
  },
  Enrollment: {
    'enrollment-vanished': [
      'warning',
      'Under --changes-since, each enrollment that was sent without an end date is still in the staff list.',
      OURS,
      'Put the row back into the staff list, with the last day in a column titled Enrollment End Date. RSA keeps an enrollment open until it gets that date.',
    ],
    'enrollment-repeated': [
      'error',
      "A person's enrollments differ in group, position status or begin date.",
      enrollmentTip(1),
      'Delete one of the two records. If the person has two jobs, give each its own group, position status or begin date.',
    ],
    'enrollment-dates': [
      'error',
      'An enrollment does not end before it begins.',
      OURS,
      'Retype the begin or end date on this line. Leave the end date blank for someone who still works for you.',
    ],
    'loa-date': [
      'error',
      "The leave of absence (LOA) date is not before the enrollment's begin date.",
      enrollmentTip(5),
      'On this line, give the day that the leave began or ended. For a person never on unpaid leave, give the begin date and the LOA status none (00).',
    ],
    'name-period': [
      'error',
      'Names and suffixes have no periods.',
      enrollmentTip(7),
      'Delete the periods on this line, or run rsa-ess enroll FILE -o NEW, which drops them.',
    ],
    'name-transliterated': [
      'warning',
      'A name has only ASCII letters. Accented letters are written without their accents.',
      OURS,
      'Retype the name in the staff list as RSA has it on record, with the letters A to Z only.',
    ],
    'retiree-status': [
      'error',
      'A retiree who has returned to work is seasonal.',
      enrollmentTip(3),
      "Set this person's position status to seasonal (03) in the staff list.",
    ],
  },
  'Contribution against enrollment': {
    'enrollment-missing': [
      'error',
      'A contribution has an enrollment of its group and position status during its period.',
      `${contributionTip(6)} and Enrollment tip 1`,
      "Add the member to your staff list and run rsa-ess enroll, or retype this line's group or position status as in the member's enrollment.",
    ],
    'unit-type-mismatch': [
      'error',
      "A contribution's unit type is its enrollment's.",
      enrollmentTip(6),
      "Give this line's units in the type of the enrollment, or send an Enrollment record with the new type first.",
    ],
    'frequency-mismatch': [
      'error',
      "A batch's frequency is that of its members' enrollments.",
      contributionTip(3),
      'Move this line to a batch of the enrolled frequency, or send an Enrollment record with the new frequency first.',
    ],
    'contribution-missing': [
      'warning',
      'Every regular employee who is enrolled, and not on leave, is paid in each scheduled batch of their pay frequency.',
      enrollmentTip(3),
      "Add the member's pay to the payroll. If the member has left or is on unpaid leave, put that date in the staff list and run rsa-ess enroll.",
    ],
  },
  Correcting: {
    'adjustment-unwritable': [
      'warning',
      'Every correction can be written as an increase or a decrease.',
      OURS,
      "No ESS file can hold this change. Upload the file, then give RSA's employer services the member, the pay date and the change in this message, and ask them to correct the record.",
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
