const t = require('tap');
const { enroll } = require('rsa-ess');
const { ANN, BOB, CAL, CONFIG, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');
const { PERSON, enrollPeople, enrolledAs, found, tableOf } = require('./support.js');

/** Asserts the record and the findings of each `[person, record, findings]`. Without a record nothing is written. */
async function expectEach(t, cases) {
  for (const [title, [person, record, findings = [], options]] of Object.entries(cases)) {
    const report = await enrollPeople([person], options);
    t.strictSame(
      [report.written && report.text, places(report)],
      [record ? enrollmentFile([enrolled(record)]) : false, findings],
      title,
    );
  }
}

t.test('names', (t) => {
  const changed = ['name-transliterated@2'];
  return expectEach(t, {
    periods: [
      { firstName: 'J. R.', middleName: 'Q.', lastName: 'ST . JOHN', suffix: 'Ph.D.' },
      { first: 'J R', middle: 'Q', last: 'ST JOHN', suffix: 'PhD' },
    ],
    accents: [{ lastName: 'Muñoz-Søren' }, { last: 'Munoz-Soren' }, changed],
    'combining accents': [{ firstName: 'Jose\u0301' }, { first: 'Jose' }, changed],
    'a curly apostrophe': [{ lastName: 'O\u2019NEAL' }, { last: "O'NEAL" }, changed],
    'an accent for an apostrophe': [{ lastName: 'O\u00b4NEAL' }, { last: "O'NEAL" }, changed],
    'invisible characters': [{ lastName: 'AL\u00adDER\u200b' }, {}, changed],
    'a no-break space': [{ lastName: 'VAN\u00a0ALDER' }, { last: 'VAN ALDER' }],
    'letters without an ASCII form': [{ lastName: '王' }, undefined, ['encoding@2']],
    'as long as the field': [{ lastName: `${'A'.repeat(30)}.` }, { last: 'A'.repeat(30) }],
    'longer, and never cut': [{ lastName: 'A'.repeat(31) }, undefined, ['field-overflow@2']],
    'only a period': [{ firstName: '.' }, undefined, ['field-required@2']],
  });
});

t.test('leave', (t) =>
  expectEach(t, {
    never: [{ loaDate: '', loaStatus: '' }, {}],
    'only the status none': [{ loaStatus: '0' }, {}],
    'only the begin date': [{ loaDate: '2015-08-01' }, {}],
    'a return': [{ loaDate: '2017-03-01', loaStatus: 'none' }, { loaDate: '03012017' }],
    'a date without a status': [{ loaDate: '2017-03-01' }, undefined, ['field-required@2']],
    'a leave without a date': [{ loaStatus: '01' }, undefined, ['code-unknown@2', 'field-required@2']],
    'before the begin date': [{ loaDate: '2015-07-31', loaStatus: '00' }, undefined, ['loa-date@2']],
    'no begin date is one finding': [{ enrollmentBegin: '' }, undefined, ['field-required@2']],
  }),
);

t.test('identity', (t) =>
  expectEach(t, {
    'an SSN with dashes': [{ ssn: '421-55-0107' }, {}],
    'an SSN and a PID': [{ pid: '10203040' }, {}, ['pid-with-ssn@2']],
    'an SSN and a PID of zeros': [{ pid: '00000000' }, {}],
    'only a PID': [
      { ssn: '', pid: '3040' },
      { ssn: '', pid: '00003040' },
    ],
    neither: [{ ssn: '' }, undefined, ['identity-missing@2']],
    'a short SSN': [{ ssn: CAL.slice(1) }, undefined, ['ssn-invalid@2']],
    'one that an enrollment vouches for': [{ ssn: CAL.slice(1) }, { ssn: CAL }, [], enrolledAs(enrolled({ ssn: CAL }))],
  }),
);

t.test('other fields', (t) =>
  expectEach(t, {
    'from the configuration': [
      { group: '', classification: '10', positionStatus: '', unitType: '', frequency: '' },
      {},
    ],
    'from the options': [{ frequency: '' }, { frequency: '01' }, [], { frequency: 'weekly' }],
    'a blank employer from the options': [{ employer: '' }, {}, [], { employer: 'TXYZ' }],
    'no employer': [{ employer: '' }, undefined, ['field-required@2']],
    'an unknown classification': [{ group: '', classification: '77' }, undefined, ['group-unmapped@2']],
    'an end before the beginning': [{ enrollmentEnd: '7/31/2015' }, undefined, ['enrollment-dates@2']],
    ...Object.fromEntries(
      ['12/31/9999', '9999-12-31 00:00:00', '12319999', '99991231', '31-Dec-9999', '2958465'].map((enrollmentEnd) => [
        `${enrollmentEnd} for no end`,
        [{ enrollmentEnd }, {}],
      ]),
    ),
    'another end in 9999': [{ enrollmentEnd: '12/30/9999' }, undefined, ['field-invalid@2']],
    'a beginning in 9999': [{ enrollmentBegin: '12/31/9999' }, undefined, ['field-invalid@2']],
    'negative units': [{ scheduledUnits: -1 }, undefined, ['field-invalid@2']],
    'a seasonal retiree': [{ retired: 'Y', positionStatus: 'seasonal' }, { status: '03' }],
    'a retiree who is regular by default': [{ retired: 'yes', positionStatus: '' }, undefined, ['retiree-status@2']],
    'no retiree': [{ retired: 'no' }, {}],
  }),
);

t.test('employers come in order of appearance, and their members by SSN', async (t) => {
  const { text } = await enrollPeople([{ ssn: '', pid: '10203040' }, { employer: 'EABC' }, {}, { ssn: BOB }]);
  const members = [{ ssn: BOB }, { ssn: ANN }, { ssn: '', pid: '10203040' }].map(enrolled);
  t.equal(text, essFile(enrollmentFile(members), enrollmentFile(undefined, 'EABC')));
  t.strictSame(places(await enrollPeople([{}, { ssn: BOB }, {}])), ['enrollment-repeated@4']);
});

t.test('keepGoing writes the clean employers', async (t) => {
  const report = await enrollPeople([{ employer: 'EABC', lastName: '' }, { employer: 'EABC', ssn: BOB }, {}], {
    keepGoing: true,
  });
  t.match(report, { ok: false, written: true });
  t.equal(report.text, enrollmentFile());
});

t.test('the fields that a spec declares are filled', async (t) => {
  const detail = {
    birthDate: { columns: '200-207', type: 'date', required: true, title: 'Date of Birth' },
    city: { columns: '208-217', type: 'text' },
    state: { columns: '218-219', type: 'text', default: 'AL' },
  };
  const options = { spec: { enrollment: { detail } }, config: CONFIG };
  const { text, notes } = await enrollPeople([{ 'Date of Birth': '2/3/1980', City: 'Mt. Olive' }], options);
  t.equal(text, enrollmentFile([`${enrolled()}02031980Mt. Olive AL`]));
  t.notMatch(notes.join(), /field 23/);
  t.strictSame(await found(text, options), []);
  t.strictSame(places(await enrollPeople([{}], options)), ['field-required@2']);
});

t.test('an Enrollment file is repaired, and keeps its tail', async (t) => {
  const damaged = `${enrollmentFile([`${enrolled({ suffix: 'JR.', pid: '00000000' })} 12 ELM ST. `])}\r\n`;
  t.equal(
    (await call(enroll, { 'e.txt': damaged })).text,
    enrollmentFile([`${enrolled({ suffix: 'JR' })} 12 ELM ST. `]),
  );
});

t.test('the command says that the built-in layout stops at field 23', async (t) => {
  const { employer, ...person } = PERSON;
  const { status, stdout, stderr } = job(t).run('enroll --employer TXYZ', { input: tableOf([person]) });
  t.strictSame([status, stdout], [0, enrollmentFile()]);
  t.match(stderr, /stops at field 23, short of RSA's full record/);
});
