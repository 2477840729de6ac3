// Layout tables in the manner of RSA's. Their widths and remarks are made up, and are not RSA's.
const CONTRIBUTION = {
  Header: [
    ['Record Type', 1, 'Must be H, since this is a header record.'],
    ['Format Version', 3, 'Must be C02.'],
    ['Employer Code', 6],
    ['Pay Date', 8, 'MMDDYYYY'],
    ['Payroll Frequency', 2, '11 - Weekly, 12 - Bi-Weekly, 13 - Semi-Monthly, 14 - Monthly'],
    ['Submission Context Type', 2],
  ],
  Detail: [
    ['Record Type', 1],
    ['Contribution Group', 7, 'See pages 3 4 2 of the appendix.'],
    ['Position Status', 2],
    ['SSN', 9, 'Fill with zeros, as in "012345678".', 'Conditional'],
    ['PID', 10, '', 'Conditional'],
    ['Pay Period Begin Date', 8],
    ['Pay Period End Date', 8],
    ['Summer Position', 1],
    ['Payment Reason', 2, '00 = Regular Pay; 05 = Longevity; 98 = Overtime above the cap'],
    ['Rate of Pay', 9],
    ['Type of Rate of Pay', 2],
    ['Increase / Decrease Wages', 1, 'I = Increase, D = Decrease'],
    ['Wages', 9],
    ['Increase / Decrease Employee Contribution', 1],
    ['Employee Contribution', 9],
    ['Increase / Decrease Wages that Exceed IRS Limit', 1],
    ['Wages that Exceed IRS Limit', 9],
    ['Type of Units Worked', 2],
    ['Actual Units Worked', 6],
    ['Full-Time Units', 6],
    ['RSA-1 Pre-Tax Contribution', 9, '', 'Optional'],
    ['RSA-1 Post-Tax Contribution', 9, '', 'Optional'],
  ],
  Footer: [
    ['Record Type', 1],
    ['Employer Code', 6],
    ['Payroll Frequency', 2],
  ],
};

const ENROLLMENT = {
  Header: [
    ['Record Type', 1],
    ['Format Version', 3, 'E01'],
    ['Employer Code', 4],
  ],
  Detail: [
    ['Record Type', 1],
    ['Contribution Group', 7],
    ['Position Status', 2],
    ['SSN', 9, '', 'Conditional'],
    ['PID', 8, '', 'Conditional'],
    ['Enrollment Begin Date', 8],
    ['Enrollment End Date', 8, '', 'Optional'],
    ['LOA Status Effective Date', 8],
    ['LOA Status', 2],
    ['Scheduled Type of Units Worked', 2],
    ['Scheduled Units to Work per Week', 6],
    ['Scheduled Full Time Units per Week', 6],
    ['Payroll Frequency', 2],
    ['Employee\u2019s First Name', 20],
    ['Employee\u2019s Last Name', 25],
    ['Date of Birth', 8],
    ['Address Line 1', 30, '', 'Optional'],
    ['Filler', 4, '', 'Optional'],
  ],
  Footer: [
    ['Record Type', 1],
    ['Employer Code', 4],
  ],
};

/** `lineOf` writes each row. */
function pasted(
  sections,
  lineOf = ({ title, need, from, to, length, remark }) => [title, need, from, to, length, remark].join('\t'),
) {
  const lines = Object.entries(sections).flatMap(([heading, rows]) => {
    let to = 0;
    const written = rows.map(([title, length, remark = '', need = 'Required'], index) => {
      to += length;
      return lineOf({ number: index + 1, title, need, from: to - length + 1, to, length, remark });
    });
    return [`${heading} Record`, 'Field Name\tRequired\tFrom\tTo\tLength\tRules', ...written, ''];
  });
  return lines.join('\n');
}

const COPYBOOK = [
  "000100* Monthly retirement report. It's read by nobody else.",
  '000200 01  CRA-HEADER.',
  '000300     05  FILLER              PIC X(60).',
  '000400 01  CRA-RECORD.',
  '000500     05  CRA-UNIT-CODE       PIC X(3).',
  '000600     05  CRA-SSN.',
  '000700         10  SSN-AREA        PIC 999.',
  '000800         10  SSN-REST        PIC 9(6).',
  "000900     05  CRA-NAME            PIC X(20) VALUE 'A. B. '.",
  '001000     05  CRA-NAME-PARTS REDEFINES CRA-NAME.',
  '001100         10  FILLER          PIC X(10) OCCURS 2 TIMES.',
  '001200     05  CRA-CLASS-CODE      PIC XX.',
  "001300         88  IS-TEACHER      VALUE '10'.",
  '001400     05  CRA-YTD-CONTRIB     PIC S9(7)V99 COMP-3.',
  '001500     05  CRA-RET-CONTRIB     PIC S9(5)V99',
  '001600                             SIGN IS LEADING SEPARATE.',
  '001700     05  CRA-UNITS-WORKED    PICTURE IS 999V99.',
  '001800     05  CRA-FULL-TIME-UNITS PIC 9(3)V9(2).',
  '001900     05  CRA-GROSS           PIC 9(5)V999.',
]
  .map((line) => `${line.padEnd(72)}CRACOPY1\n`)
  .join('');

module.exports = { CONTRIBUTION, COPYBOOK, ENROLLMENT, pasted };
