const fc = require('fast-check');
const t = require('tap');
const { check, convert, enroll, learnSpec } = require('rsa-ess');
const { workbook } = require('../intake/support.js');
const { call, job, named } = require('../support/run.js');
const { USUAL_WIDTHS, enrollmentOf, staff, tableOf } = require('./staff.js');
const { accepted, draftOf, members, widthsOf } = require('./support.js');

t.setTimeout(300_000);

const TAIL = { birthDate: 8, gender: 1, street: 30, city: 20, state: 2, zip: 9, phone: 10, salary: 10 };

const learn = (file, table, options) => draftOf(learnSpec, file, { staff: named('staff.csv', table), ...options });
const enrolled = (table, spec, options) => call(enroll, { 'staff.csv': table }, { config: {}, spec, ...options });

/** Learns, and asserts that the table then gives the file. */
async function roundTrip(t, file, table, options) {
  const draft = await learn(file, table, options);
  t.equal((await enrolled(table, draft.data, { ...options, spec: draft.data })).text, file);
  t.match(draft.notes[0], /the table gives its [\d,]+ details? byte for byte/);
  return draft;
}

const STYLES = {
  'the built-in fields and more': {},
  'other widths': { widths: { group: 10, pid: 12, scheduledUnits: 8, firstName: 20, middleName: 15, lastName: 35 } },
  'implied decimals': { point: false, widths: { scheduledUnits: 5, scheduledFullTimeUnits: 5 } },
  'spaces before amounts': { pad: ' ' },
  'mixed case': { upper: false },
  'names cut to their width': { widths: { firstName: 8, lastName: 10 } },
  'another version and line end': { version: 'E02', lineEnd: '\n' },
};

for (const [name, style] of Object.entries(STYLES)) {
  t.test(name, async (t) => {
    const everyone = staff(45);
    everyone[44] = { ...everyone[44], ssn: '', pid: '104729' };
    const layout = { ...style, widths: { ...TAIL, ...style.widths } };
    const { data, text } = await roundTrip(t, enrollmentOf(everyone, layout), tableOf(everyone));
    t.same(widthsOf(data.enrollment.detail), { ...USUAL_WIDTHS, ...layout.widths });
    t.notMatch(text, /\d{9}|104729|alder|hawthorn|mobile|555/i, 'nothing personal');
    const hires = staff(20, 2);
    t.equal((await enrolled(tableOf(hires), data)).text, enrollmentOf(hires, layout), 'later hires');
  });
}

t.test('random layouts come back as the same bytes', async (t) => {
  const between = (min, max) => fc.integer({ min, max });
  const optional = (min, max) => fc.oneof(fc.constant(0), between(min, max));
  const known = fc.record({
    group: between(5, 12),
    pid: between(6, 12),
    scheduleDate: fc.constantFrom(0, 8),
    scheduledUnits: between(5, 8),
    scheduledFullTimeUnits: between(5, 8),
    monthsPaid: fc.constantFrom(0, 2),
    tier: optional(2, 8),
    annualUnits: optional(6, 8),
    location: optional(4, 15),
    firstName: between(8, 40),
    middleName: between(1, 30),
    lastName: between(10, 50),
    suffix: between(3, 10),
  });
  const tail = fc.shuffledSubarray(Object.entries(TAIL)).map(Object.fromEntries);
  const style = fc.record({
    widths: fc.tuple(known, tail).map((parts) => Object.assign({}, ...parts)),
    point: fc.boolean(),
    upper: fc.boolean(),
    pad: fc.constantFrom('0', ' '),
    delimiter: fc.constantFrom('', '', '', '|'),
    lineEnd: fc.constantFrom('\r\n', '\n'),
  });
  const property = fc.asyncProperty(style, between(4, 30), between(1, 1e6), async (drawn, count, seed) => {
    const people = staff(count, seed);
    const [file, table] = [enrollmentOf(people, drawn), tableOf(people.toReversed())];
    const { data, said } = await learn(file, table);
    if ((await enrolled(table, data)).text !== file) throw new Error(said);
  });
  await t.resolves(fc.assert(property, { seed: 7, numRuns: 30, endOnFailure: true }));
});

t.test('a delimited file', async (t) => {
  const people = staff(12);
  for (const pad of ['0', ' ']) {
    const file = enrollmentOf(people, { widths: TAIL, delimiter: '|', pad });
    const { data, said } = await roundTrip(t, file, tableOf(people));
    t.same(Object.keys(widthsOf(data.enrollment.detail)), Object.keys({ ...USUAL_WIDTHS, ...TAIL }));
    t.match(said, /delimited file does not show.*city/);
  }
});

t.test("a vendor's titles and codes are read through the configuration", async (t) => {
  const people = staff(10);
  const exported = people.map((person) => ({
    ...person,
    group: person.group === 'TEACH' ? '1' : '2',
    positionStatus: person.positionStatus === 'regular' ? 'Full Time' : 'Sub',
  }));
  const table = tableOf(exported, { employer: null, ssn: 'Tax ID', group: 'Class', unitType: null, birthDate: 'DOB' });
  const config = {
    headers: { ssn: 'Tax ID', classification: 'Class' },
    values: { positionStatus: { 'Full Time': 'regular', Sub: 'substitute' } },
    groups: { 1: 'TEACH', 2: 'AIDE' },
    defaults: { unitType: 'hours' },
  };
  const file = enrollmentOf(people, { widths: TAIL });
  const { data } = await roundTrip(t, file, table, { config, employer: 'TXYZ' });
  t.match(data.enrollment.detail.dob, { columns: '200-207', type: 'date', title: 'DOB', mark: 'user' });
  t.match((await learn(file, table, { config })).said, /gives its 10 details.*pass --employer/s);
  const { said } = await learn(file, table, { config: { ...config, values: {} } });
  t.match(said, /values: \{ positionStatus: \{ "Full Time": regular \} \}/);
});

t.test('fields are found under other titles without a configuration', async (t) => {
  const people = staff(12);
  const titles = { firstName: 'Given', lastName: 'Surname', enrollmentBegin: 'Hired', frequency: 'Cycle' };
  const { data } = await roundTrip(t, enrollmentOf(people, { widths: TAIL }), tableOf(people, titles));
  for (const [name, title] of Object.entries(titles)) t.equal(data.enrollment.detail[name].title, title);
});

t.test('JSON Lines, and a workbook with a heading and numbers for cells', async (t) => {
  const people = staff(6);
  const lines = people.map((person) => `${JSON.stringify({ employer: 'TXYZ', ...person })}\n`).join('');
  const file = enrollmentOf(people, { widths: TAIL });
  await roundTrip(t, file, lines);
  const cellOf = (text) => {
    if (!/^\d+\/\d+\/\d+$/.test(text)) return /^[\d.]+$/.test(text) ? Number(text) : text;
    return { s: 1, xml: `<v>${(Date.parse(`${text} UTC`) - Date.UTC(1899, 11, 30)) / 86_400_000}</v>` };
  };
  const rows = [['Staff list'], Object.keys(people[0]), ...people.map((person) => Object.values(person).map(cellOf))];
  const book = await workbook({ Cover: [['Nothing here']], Staff: rows }, { formats: [14] });
  await roundTrip(t, file, book, { sheet: 'Staff', employer: 'TXYZ' });
});

t.test('people in one file only, people who have changed, and two enrollments', async (t) => {
  const people = staff(14);
  people.splice(5, 0, { ...people[5], group: 'AA', enrollmentBegin: '3/4/1999', enrollmentEnd: '', endReason: '' });
  const file = enrollmentOf(people, { widths: TAIL });
  const now = [...people.slice(1), staff(90).at(-1)].reverse();
  now[2] = { ...now[2], lastName: 'Larch', city: 'Eufaula' };
  now[3] = { ...now[3], frequency: now[3].frequency === 'monthly' ? 'biweekly' : 'monthly' };
  const { data, said } = await learn(file, tableOf(now));
  t.same(widthsOf(data.enrollment.detail), { ...USUAL_WIDTHS, ...TAIL });
  t.match(said, /gives 12 of its 15 details/);
  t.match(said, /differ for 2 details \(lines 14, 15\), in frequency \(1\), lastName \(1\), city/);
  t.match(said, /no row for 1 detail of the file \(line 2\).*no detail for 1 row/s);
  t.equal((await enrolled(tableOf(people), data)).text, file);
});

t.test('columns that nothing explains are named, and neither invented nor lost', async (t) => {
  const people = staff(8).map((person, index) => ({ ...person, country: 'USA', badge: `K${7301 + index * 137}` }));
  const file = enrollmentOf(people, { widths: { birthDate: 8, spare: 5, country: 6, badge: 8, city: 20 } });
  const { data, said } = await learn(file, tableOf(people, { country: null, badge: null }));
  t.match(data.enrollment.detail, {
    filler1: { columns: '208-212', type: 'filler' },
    unexplained1: { columns: '213-218', default: 'USA', mark: 'assumed' },
    unexplained2: { columns: '219-226', required: true },
  });
  t.match(said, /explains unexplained1 \(columns 213-218\).*explains unexplained2 \(columns 219-226\)\. Supply/s);
  t.match(said, /not found in the record: "gender", "street", "state", "zip", "phone", "salary"/);
  t.match((await enrolled(tableOf(people), data)).findings.at(-1), { rule: 'field-required', field: 'unexplained2' });
  t.equal((await enrolled(tableOf(people, { badge: 'unexplained2' }), data)).text, file);
});

t.test("one person's text is never a default, and what may be chance is assumed", async (t) => {
  const people = staff(1);
  const file = enrollmentOf(people, { widths: { street: 30, city: 20 } });
  const { data, text, said } = await learn(file, tableOf(people, { street: null }));
  t.notMatch(text, new RegExp(people[0].street.slice(4, 10), 'i'));
  t.equal(data.enrollment.detail.city.mark, 'assumed');
  t.match(said, /may be chance.*city/);
});

t.test('a column that is in the record twice, a coded column, and fields in another order', async (t) => {
  const people = staff(16).map((person, index) => ({
    ...person,
    tier: `T${1 + (index % 2)}`,
    location: `SITE${index}`,
  }));
  const inFile = people.map((person) => ({
    ...person,
    scheduleDate: person.enrollmentBegin,
    tier: '',
    lateTier: person.tier,
    sex: person.gender === 'Male' ? '1' : '2',
  }));
  const file = enrollmentOf(inFile, { widths: { tier: 0, city: 20, lateTier: 4, birthDate: 8, sex: 1 } });
  const { data } = await roundTrip(t, file, tableOf(people));
  t.equal(data.enrollment.detail.scheduleDate.sameAs, 'enrollmentBegin');
  t.equal(data.enrollment.detail.tier.columns, '213-216');
  t.match(data.codes.unexplained1, { Male: { code: '1', mark: 'assumed' } });
});

t.test('members with only PIDs, short SSNs, longer codes, and more in the header', async (t) => {
  const people = staff(6).map((person, index) => ({ ...person, ssn: '', pid: `10472${index}` }));
  const longer = people.map((person) => ({
    ...person,
    positionStatus: person.positionStatus === 'regular' ? '001' : '006',
  }));
  const file = enrollmentOf(longer, { widths: { positionStatus: 3, city: 20 } }).replace('HE01TXYZ', '$&PROD');
  t.match((await roundTrip(t, file, tableOf(people))).said, /extraCode.*changes how Contribution files/s);
  const short = staff(4).map((person) => ({ ...person, ssn: `0${person.ssn.slice(1)}` }));
  const table = tableOf(short.map((person) => ({ ...person, ssn: Number(person.ssn.replaceAll('-', '')) })));
  t.match((await roundTrip(t, enrollmentOf(short), table, { padSsn: true })).said, /pass --pad-ssn/);
});

t.test('details without their final spaces', async (t) => {
  const people = staff(6);
  const file = enrollmentOf(people, { widths: { city: 20 } }).replace(/ +\r/g, '\r');
  t.match((await learn(file, tableOf(people))).said, /details differ in length/);
});

t.test('codes are learned, and the change to Contribution files is said', async (t) => {
  const people = staff(10);
  const file = enrollmentOf(people.map((each) => ({ ...each, frequency: each.frequency === 'monthly' ? '12' : '26' })));
  const { data, said } = await roundTrip(t, file, tableOf(people));
  t.match(data.codes.frequency, { monthly: { code: '12', mark: 'user' }, biweekly: { code: '26' } });
  t.match(said, /changes how Contribution files are read and written: .*monthly was 04 and is now 12/);
});

t.test('learning one kind leaves the other as it was', async (t) => {
  const people = staff(6);
  const paid = accepted(members(5), { point: false, pad: ' ', delimiter: '|', lineEnd: '\n' });
  const first = await draftOf(learnSpec, paid);
  t.match(
    first.said,
    /Enrollment files keep the format that they had \(lineEnd crlf, delimiter null, decimals explicit/,
  );
  const plain = enrollmentOf(people);
  t.equal((await call(check, { 'a.txt': plain }, { config: {}, spec: first.data })).errors, 0);

  // The table has no status, so the spec gives one by default, which must not reach a Contribution file.
  const regular = people.map((person) => ({ ...person, positionStatus: 'regular' }));
  const [file, table] = [enrollmentOf(regular, { widths: TAIL, pad: ' ' }), tableOf(regular, { positionStatus: null })];
  const both = await roundTrip(t, file, table, { spec: first.data });
  t.same([both.data.format, both.data.contribution], [first.data.format, first.data.contribution]);
  t.equal((await call(convert, { 'a.txt': paid }, { config: {}, spec: both.data })).text, paid);
  const { findings } = await call(
    convert,
    { 'pay.csv': 'Employer,SSN,Wages\nTXYZ,401101234,5\n' },
    { config: {}, spec: both.data },
  );
  t.ok(findings.some(({ rule, field }) => rule === 'field-required' && field === 'positionStatus'));

  const again = await draftOf(learnSpec, accepted(members(5), { point: false }), { spec: both.data });
  t.equal((await enrolled(table, again.data)).text, file);
  const longer = accepted(
    members(5).map((row) => ({ ...row, positionStatus: '001' })),
    { widths: { positionStatus: 3 }, pad: ' ' },
  );
  t.match((await draftOf(learnSpec, longer)).said, /changes how Enrollment files.*positionStatus now has columns 9-11/);
});

t.test('a failure says what was expected', async (t) => {
  const people = staff(5);
  const [file, table] = [enrollmentOf(people), tableOf(people)];
  for (const [given, staffTable, message] of [
    [file, tableOf(staff(5, 2)), /No detail has the SSN or PID of anyone in staff.csv/],
    [file, tableOf(people, { ssn: null, pid: null }), /must have titles, and a row with the SSN or PID/],
    [file, '', /must have titles/],
    [file, file, /must have titles.*This is an ESS file/],
    [file, tableOf(people, { lastName: null }), /expected to hold each person's "Last Name"/],
  ])
    await t.rejects(learn(given, staffTable), { code: 'RSA_ESS_DATA', message });
  await t.rejects(learn(accepted(members(2)), table), {
    code: 'RSA_ESS_USAGE',
    message: /goes with an Enrollment file/,
  });
  await t.rejects(draftOf(learnSpec, file), { message: /--staff TABLE/ });
});

t.test('the keys for text are refused elsewhere', async (t) => {
  for (const [spec, message] of [
    [{ enrollment: { detail: { loaDate: { cut: true } } } }, /only text in an Enrollment detail/],
    [{ enrollment: { detail: { loaDate: { sameAs: 'lastName' } } } }, /has sameAs, which must name/],
  ])
    await t.rejects(async () => enrolled('', spec), { code: 'RSA_ESS_USAGE', message });
});

t.test('the command', async (t) => {
  const people = staff(5);
  const file = enrollmentOf(people, { widths: TAIL });
  const config = 'spec: ours.yaml\nheaders: { ssn: Tax ID }\n';
  const here = job(t, {
    'accepted.txt': file,
    'staff.csv': tableOf(people, { ssn: 'Tax ID' }),
    'rsa-ess.yaml': config,
  });
  t.match(here.run('spec learn accepted.txt --staff staff.csv -o ours.yaml'), { status: 0, stderr: /Learned from/ });
  t.match(here.run('enroll staff.csv'), { status: 0, stdout: file });
  t.match(here.run('spec learn accepted.txt --staff - -o again.yaml', { input: here.read('staff.csv') }), {
    status: 0,
  });
  t.match(here.run('spec learn accepted.txt --staff staff.csv -o staff.csv'), { status: 2 });
});
