// Clean jobs, and the slips that a payroll office makes in them. A job is a list of files, each with its rows as objects.
const fc = require('fast-check');
const { csv } = require('../support/cases.js');
const { cra } = require('../support/ess.js');

const PAY_DATES = ['2017-07-31', '2017-08-31', '2017-09-29'];
const EMPLOYERS = ['TXYZ', 'EABC'];
const NAMES = ['June Alder', 'Owen Birch', 'Ruth Cedar', 'Lee Elm'];
const NOBODYS_SSN = '431770999';

const member = fc.record({
  wages: fc.integer({ min: 25, max: 200 }).map((units) => 40 * units),
  overtime: fc.constantFrom(0, 80, 120),
  allowance: fc.constantFrom(0, 0, 50),
  rsa1: fc.constantFrom(0, 25),
});

function rowsOf(employer, payDate, pay, index) {
  const person = {
    Employer: employer,
    'Pay Date': payDate,
    SSN: `42155010${index + 1}`,
    Name: NAMES[index],
    Classification: '10',
    Dept: 'Library',
  };
  const row = (Reason, Wages, units, rsa1) => ({
    ...person,
    Reason,
    Wages,
    'Rate of Pay': pay.wages,
    Contribution: Reason === 'non-pensionable' ? 0 : (Wages * 3) / 40,
    'Actual Units': units,
    'Full-Time Units': 160,
    'RSA-1': rsa1,
  });
  return [
    row('regular', pay.wages, 160, pay.rsa1),
    row('overtime', pay.overtime, 4, 0),
    row('non-pensionable', pay.allowance, 0, 0),
  ].filter(({ Wages }) => Wages > 0);
}

function craFileOf(rows) {
  const [{ Employer, 'Pay Date': payDate }] = rows;
  const records = [...new Set(rows.map(({ SSN }) => SSN))].map((SSN) => {
    const own = rows.filter((row) => row.SSN === SSN);
    return { SSN, Name: own[0].Name, Contribution: own.reduce((sum, row) => sum + row.Contribution, 0) };
  });
  return { role: 'cra', name: `${Employer}17${payDate.slice(5, 7)}.txt`, payDate, rows: records };
}

/** Three months of one or two employers: CRA files with a payroll export, or a table for each month alone. */
const cleanJobs = fc
  .record({
    isJoined: fc.boolean(),
    staffs: fc.array(fc.array(member, { minLength: 2, maxLength: 4 }), { minLength: 1, maxLength: 2 }),
  })
  .map(({ isJoined, staffs }) => {
    const batches = PAY_DATES.map((payDate) =>
      staffs.map((staff, at) => staff.flatMap((pay, index) => rowsOf(EMPLOYERS[at], payDate, pay, index))),
    );
    if (isJoined)
      return [...batches.flat().map(craFileOf), { role: 'payroll', name: 'pay.csv', rows: batches.flat(2) }];
    return batches.map((ofMonth, at) => ({
      role: 'table',
      name: `month${at}.csv`,
      payDate: PAY_DATES[at],
      rows: ofMonth.flat(),
    }));
  });

function textOf({ role, rows }) {
  if (role !== 'cra') return csv(...rows).replace(' (again)', '');
  return rows
    .map(({ SSN, Name, Contribution }) =>
      cra({ ssn: SSN, name: Name, contribution: String(Contribution * 100).padStart(9, '0') }),
    )
    .join('');
}

/** The arguments of `call`. */
function inputsOf(files) {
  const texts = (some) => Object.fromEntries(some.map((file) => [file.name, textOf(file)]));
  const payroll = files.filter(({ role }) => role === 'payroll');
  return [texts(files.filter(({ role }) => role !== 'payroll')), payroll.length > 0 ? { payroll: texts(payroll) } : {}];
}

const isTable = ({ role }) => role !== 'cra';
const otherThan = (value, values) => values.filter((each) => each !== value);

/** Why no file could show that a row was lost or moved, if none could. */
function whyUnseen(file, row) {
  if (file.role === 'table')
    return 'A table alone has no second source, and people do leave, join and get a second check.';
  return row.Contribution === 0
    ? 'CRA holds only contributions, so it knows nothing of non-pensionable pay.'
    : undefined;
}

function rowSlip(takes, change) {
  return (files, pick) => {
    const file = pick(files.filter(takes));
    return change(file, pick(file.rows), pick);
  };
}

function columnSlip(change) {
  return (files, pick) => {
    const file = pick(files.filter(isTable));

    const changed = pick([[file], files.filter(isTable)]);
    const title = pick(Object.keys(file.rows[0]));
    for (const row of changed.flatMap(({ rows }) => rows)) change(row, title);
    return title;
  };
}

const ofMonth = (payDate) => (row) => row['Pay Date'] === payDate;

/**
 * Each changes the files in place. It may return `named`, which tests whether the summary names the slip, and `unseen`,
 * which says why no file could show it.
 */
const SLIPS = {
  'repeat a row': rowSlip(Boolean, (file, row) => void file.rows.push({ ...row })),
  'drop a row': rowSlip(Boolean, (file, row) => {
    file.rows.splice(file.rows.indexOf(row), 1);
    return { unseen: whyUnseen(file, row) };
  }),
  "give a row another member's SSN": rowSlip(Boolean, (_, row, pick) => {
    row.SSN = pick(otherThan(row.SSN, ['421550101', '421550102']));
  }),
  "give a row nobody's SSN": rowSlip(Boolean, (file, row) => {
    row.SSN = NOBODYS_SSN;
    return {
      named: (summary) => summary.includes('1 non-participating'),
      unseen: file.role === 'table' && whyUnseen(file, row),
    };
  }),
  'move a row to another pay date': rowSlip(isTable, (file, row, pick) => {
    row['Pay Date'] = pick(otherThan(row['Pay Date'], PAY_DATES));
    return { unseen: file.role === 'payroll' && whyUnseen(file, row) };
  }),
  "mistype a row's date": rowSlip(isTable, (_, row, pick) => {
    row['Pay Date'] = pick([row['Pay Date'].replace('2017', '2071'), row['Pay Date'].replace(/\d\d$/, '13')]);
  }),

  'repeat a column': (files, pick) =>
    void columnSlip((row, title) => Object.assign(row, { [`${title} (again)`]: row[title] }))(files, pick),
  'drop a column': (files, pick) => {
    const title = columnSlip((row, own) => delete row[own])(files, pick);
    const isFromCra = title === 'Actual Units' && files.some(({ role }) => role === 'cra');
    return {
      named: (summary) => new RegExp(`No column: .*${title}`, 'i').test(summary),
      unseen: isFromCra && 'An export without units is an ordinary one, whose units come from CRA.',
    };
  },
  'rename a column': (files, pick) => {
    columnSlip((row, title) => Object.assign(row, { Misc: row[title], [title]: undefined }))(files, pick);
    return { named: (summary) => /Not read: .*Misc/.test(summary) };
  },
  'move a column of dates on by a year': (files, pick) => {
    for (const row of pick(files.filter(isTable)).rows) row['Pay Date'] = row['Pay Date'].replace('2017', '2018');
    return { named: (summary) => /Covered: .*2018-/.test(summary) };
  },

  'repeat a file': (files, pick) => {
    const file = pick(files);
    files.push({ ...file, name: `copy/${file.name}` });
  },
  'drop a file': (files, pick) => {
    const [{ payDate }] = files.splice(files.indexOf(pick(files)), 1);
    return { named: (summary) => !summary.includes(payDate) };
  },
  'rename a file': (files, pick) => {
    const file = pick(files);
    file.name = file.name.replace(/^\D+/, pick(['CRA', 'TQRS', 'export-']));
  },
  're-date a file': (files, pick) => {
    const file = pick(files);
    file.name = file.name.replace(/170\d/, pick(['1706', '1710', '1809']));
  },

  'repeat a month': (files, pick) => {
    const file = pick(files.filter(isTable));
    file.rows.push(...file.rows.filter(ofMonth(pick(file.rows)['Pay Date'])));
  },
  "drop an employer's month everywhere": (files, pick) => {
    const { Employer, 'Pay Date': payDate } = pick(pick(files.filter(isTable)).rows);
    for (const file of files)
      file.rows = file.rows.filter((row) =>
        isTable(file)
          ? row.Employer !== Employer || !ofMonth(payDate)(row)
          : !file.name.startsWith(Employer) || file.payDate !== payDate,
      );
    files.splice(0, files.length, ...files.filter(({ rows }) => rows.length > 0));
    return {
      named: (summary) =>
        !summary.includes(payDate) || summary.includes(`No batch: ${Employer} in ${payDate.slice(0, 7)}`),
    };
  },
  'drop a month from one table': (files, pick) => {
    const file = pick(files.filter(isTable));
    const payDate = pick(file.rows)['Pay Date'];
    file.rows = file.rows.filter((row) => !ofMonth(payDate)(row));
  },
  "give a month another's pay date": (files, pick) => {
    const file = pick(files.filter(isTable));
    const payDate = pick(file.rows)['Pay Date'];
    const other = pick(otherThan(payDate, PAY_DATES));
    for (const row of file.rows.filter(ofMonth(payDate))) row['Pay Date'] = other;
  },
};

module.exports = { SLIPS, cleanJobs, inputsOf };
