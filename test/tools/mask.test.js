const assert = require('node:assert/strict');
const { existsSync, readdirSync } = require('node:fs');
const { gzipSync } = require('node:zlib');
const fc = require('fast-check');
const t = require('tap');
const { check, mask } = require('rsa-ess');
const { ENCODERS } = require('../../dist/lib/commands/mask/encoding.js');
const { Pseudonyms } = require('../../dist/lib/commands/mask/pseudonyms.js');
const { ANN, BOB, CAL, batch, cra, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { call, job, places } = require('../support/run.js');

const masked = async (file, options) => Buffer.from((await call(mask, { 'f.txt': file }, options)).text, 'latin1');
const maskedLines = async (file, options) => (await masked(file, options)).toString().split('\r\n');
const faultsOf = async (file, options) => places(await call(check, { 'f.txt': file }, options));
const put = (line, at, text) => line.slice(0, at) + text + line.slice(at + text.length);
const insert = (line, at, text) => line.slice(0, at) + text + line.slice(at);

const PID = '91827364';
const QUIGLEY = { first: 'WINIFRED', middle: 'JOSEPHINE', last: 'QUIGLEY' };
const SECRETS = [ANN, BOB, CAL, PID, ...Object.values(QUIGLEY), 'CHIMNEY'];
const person = (values) => `${enrolled({ ...QUIGLEY, ...values })}12 CHIMNEY WAY ${CAL}`;

/** Any five characters in a row of a secret. */
function leaksIn(text, size = 5) {
  const pieces = SECRETS.flatMap((secret) => [...secret.slice(size - 1)].map((_, at) => secret.slice(at, at + size)));
  return pieces.filter((piece) => text.includes(piece));
}

/** A made-up number may share digits with a real one by chance, but not in run after run. */
async function leaksOf(file, options, size) {
  let leaks;
  for (let run = 0; run < 3 && leaks?.length !== 0; run++) {
    const found = leaksIn((await masked(file, options)).toString(), size);
    leaks = found.filter((piece) => leaks?.includes(piece) ?? true);
  }
  return leaks;
}

t.test('only the identities change, alike within a run and otherwise between runs', async (t) => {
  const details = [detail(), detail({ ssn: BOB }), detail({ reason: '01' }), detail({ ssn: '', pid: PID })];
  const file = batch(details);
  const [first, second] = [await maskedLines(file), await maskedLines(file)];
  const withoutIdentity = (line) => (line[0] === 'D' ? put(line, 10, '*'.repeat(17)) : line);
  t.same(first.map(withoutIdentity), file.split('\r\n').map(withoutIdentity));
  const [ann, bob, annAgain, pid] = first.slice(1).map((line) => line.slice(10, 27));
  t.equal(ann, annAgain);
  t.not(ann, bob);
  t.match([ann, pid], [/^\d{9} {8}$/, /^ {9}\d{8}$/]);
  t.not(first[1], second[1]);
  t.same(await leaksOf(file), []);
});

t.test('different SSNs and PIDs stay different, and keep their class', async (t) => {
  const pseudonyms = new Pseudonyms();
  const classOf = (ssn) => [/^000/, /^666/, /^9/, /^...00/, /0000$/].map((fault) => fault.test(ssn)).join();
  const ssns = ['000', '001', '665', '666', '667', '899', '900', '999'].flatMap((area) =>
    ['00', '01', '99'].flatMap((group) =>
      Array.from({ length: 10_000 }, (_, serial) => area + group + `${serial}`.padStart(4, '0')),
    ),
  );
  const made = ssns.map((ssn) => pseudonyms.ssn(ssn));
  t.equal(new Set(made).size, ssns.length);
  t.ok(made.every((ssn, index) => /^\d{9}$/.test(ssn) && classOf(ssn) === classOf(ssns[index])));
  const pids = Array.from({ length: 1000 }, (_, pid) => pseudonyms.pid(String(pid), 3));
  t.same([pids[0], new Set(pids).size], ['000', 1000]);
  t.match(pseudonyms.pid('123456789012345', 15), /^\d{15}$/);
});

const GOOD = batch([detail(), detail({ ssn: BOB })]);
const around = (line) => batch([detail({ ssn: BOB }), line]);
const FAULTY = {
  'invalid SSNs': batch(
    ['000550107', '666450002', '921550107', '421000107', '421550000'].map((ssn) => detail({ ssn })),
  ),
  'malformed SSNs': batch(['42155O107', '21550107', '421-55-01'].map((ssn) => detail({ ssn }))),
  PIDs: batch([
    detail({ pid: PID }),
    detail({ ssn: '' }),
    detail({ ssn: BOB, pid: '00000000' }),
    detail({ ssn: '', pid: '9182' }),
  ]),
  repeats: batch([detail(), detail({ ssn: '', pid: PID }), detail(), detail({ ssn: '', pid: PID })]),
  'the IRS limit': batch(['00', '01'].map((reason) => detail({ reason, wages: 200_000, contribution: 15_000 }))),
  'dates and codes': batch([
    detail({ begin: '20170901', end: '09312017' }),
    detail({ ssn: BOB, status: '77', contribution: 1 }),
  ]),
  'wrong lengths': batch([
    detail({ ssn: CAL }),
    detail().slice(0, 70),
    `${detail({ ssn: '666450002' })} `,
    detail({ ssn: BOB }).slice(0, 14),
  ]),
  'another layout': batch([insert(detail(), 50, '00'), insert(detail({ ssn: BOB }), 50, '00')]),
  'a shifted line': around(` ${detail().slice(0, -1)}`),
  'a slipped SSN': around(`DT01${ANN}      ${detail().slice(19)}`),
  'a wrong record type': around(put(detail(), 0, 'X')),
  'a stray line': around(`QUIGLEY, WINIFRED ${ANN}`),
  'two records on a line': around(detail().slice(0, 47) + detail({ ssn: CAL })),
  'a header with an SSN': GOOD.replace(/^.*/, `HC01${ANN}0401   `),
  'a name as a header': `HQUIGLEY ${ANN}\r\n${GOOD}`,
  'a footer with an SSN': `${GOOD}${ANN}`,
  'a wrong footer': GOOD.replace(/XYZ04$/, 'ABC01'),
  'a header out of its columns': ` ${GOOD}`,
  'a footer out of its columns': GOOD.replace(/FTXYZ04$/, 'TXYZ04'),
  'padded headers and footers': GOOD.replace(/^[HF].*/gm, (line) => line.padEnd(115)),
  'a line break in a detail': around(insert(detail(), 14, '\r\n')),
  'no line ends': GOOD.replaceAll('\r\n', ''),
  prose: around(`For ${ANN}, QUIGLEY`),
  'no header': GOOD.slice(22),
  'no footer': GOOD.slice(0, -9),
  'a trailing line end': `${GOOD}\r\n`,
  'blank lines': GOOD.replaceAll('\r\n', '\n \r'),
  'an end mark': `${GOOD}\x1a`,
  'files joined with cat': GOOD + batch([detail()], { employer: 'EABC' }),
  'both kinds': essFile(GOOD, enrollmentFile([person()])),
  'a byte order mark': `\ufeff${GOOD}`,
  names: enrollmentFile([
    person({ middle: 'J.', suffix: 'JR.' }),
    person({ ssn: BOB, first: '' }),
    person({ last: 'QUIGLEYÑ' }),
  ]),
  'a trimmed enrollment': enrollmentFile([person({ ssn: BOB }), enrolled(QUIGLEY).trimEnd()]),
  'a shifted enrollment': enrollmentFile([person().replace(/ {18}W/, 'W') + ' '.repeat(30)]),
  'an accent in the tail': enrollmentFile([`${person()}ü`]),
};

for (const [name, file] of Object.entries(FAULTY)) {
  t.test(`it keeps the faults and hides the people: ${name}`, async (t) => {
    const [faults, result] = [await faultsOf(file), await masked(file)];
    t.not(faults.length, 0);
    t.same(await faultsOf(result), faults);
    const frameOf = (text) => text.replace(/[^\r\n]/g, '.');
    t.equal(frameOf(result.toString()), frameOf(file));
    t.same(await leaksOf(file), []);
  });
}

t.test('any one character, changed, dropped or added, leaves the same findings and no leak', async (t) => {
  const files = [batch([detail(), detail({ ssn: '', pid: PID })]), enrollmentFile([person(), person({ ssn: BOB })])];
  const typo = fc.record({
    file: fc.constantFrom(...files),
    at: fc.nat(),
    cut: fc.nat(1),
    text: fc.constantFrom('', ...'07X .-é'),
  });
  const property = fc.asyncProperty(typo, async ({ file, at, cut, text }) => {
    const place = at % file.length;
    const damaged = file.slice(0, place) + text + file.slice(place + cut);
    const faults = await faultsOf(damaged);
    fc.pre(!faults.includes('format-unknown'));
    assert.deepEqual(await faultsOf(await masked(damaged)), faults);
    assert.deepEqual(await leaksOf(damaged), []);
  });
  await t.resolves(fc.assert(property, { seed: 5, numRuns: 200 }));
});

t.test('no shift of a line, and no SSN or name put into one, leaks', async (t) => {
  const leaks = [];
  for (const [line, wrap] of [
    [detail(), batch],
    [detail({ pid: PID }), batch],
    [person(), enrollmentFile],
  ]) {
    const damaged = [...line].flatMap((_, at) => {
      const slid = [1, 10, 27].flatMap((from) => [
        (line.slice(0, from) + line.slice(from + at + 1)).padEnd(line.length),
        insert(line, from, '0'.repeat(at + 1)).slice(0, line.length),
      ]);
      return [
        ...slid,
        line.slice(0, at),
        line.slice(at),
        line.slice(0, at) + line,
        insert(line, at, BOB),
        put(line, at, BOB),
        put(line, at, 'QUIGLEY, WINIFRED'),
      ];
    });
    // Digits that make valid dates or amounts are dates or amounts.
    const { findings } = await call(check, { 'f.txt': wrap([line, ...damaged]) }, { maxFindings: 1e5 });
    const unreadable = findings.filter(({ rule }) => /^(field-invalid|record-|code-unknown|ssn-invalid)/.test(rule));
    const lines = new Set(unreadable.map((finding) => finding.line));
    const faulty = damaged.filter((text, index) => lines.has(index + 3) || !text.includes(BOB));
    t.ok(faulty.length > damaged.length * 0.9);
    for (let from = 0; from < faulty.length; from += 20) {
      const found = await leaksOf(wrap([line, ...faulty.slice(from, from + 20)]), {}, 7);
      if (found.length > 0) leaks.push(`${from}: ${found}`);
    }
  }
  t.same(leaks, []);
});

t.test('the encoding stays', async (t) => {
  const file = enrollmentFile([person({ last: 'QUIGLEÑ' })]);
  const forms = [
    ['utf-8', Buffer.from(file), 'c389'],
    ['windows-1252', Buffer.from(file, 'latin1'), 'c920'],
    ['utf-16le', Buffer.from(`\ufeff${file}`, 'utf16le'), 'c9002000'],
    ['utf-16be', Buffer.from(file, 'utf16le').swap16(), '00c90020'],
    ['ebcdic', ENCODERS.ebcdic(file), '7140'],
  ];
  for (const [encoding, bytes, accent] of forms) {
    const result = await masked(bytes, encoding === 'ebcdic' ? { encoding } : {});
    t.same([result.length, result.subarray(0, 8)], [bytes.length, bytes.subarray(0, 8)], encoding);
    t.ok(result.includes(Buffer.from(accent, 'hex')));
    t.same(await faultsOf(result, { encoding }), await faultsOf(bytes, { encoding }));
  }
});

t.test('free text, filler and the fields that a spec adds are replaced', async (t) => {
  const added = {
    birthDate: { type: 'date', width: 8, required: true },
    gender: { type: 'code', width: 1 },
    veteran: { type: 'flag', width: 1 },
    street: { type: 'text', width: 12 },
    spare: { type: 'filler', width: 9 },
  };
  const spec = { enrollment: { detail: added }, codes: { gender: { female: 'F', male: 'M' } } };
  const file = enrollmentFile([`${put(enrolled(), 95, 'CHIMNEY')}02291980M112 CHIMNEY  ${BOB}`]);
  const result = await masked(file, { spec });
  t.equal(result.toString().split('\r\n')[1].slice(199), '01011970F099 XXXXXXX  999999999');
  t.same([await faultsOf(result, { spec }), await leaksOf(file, { spec })], [[], []]);
});

t.test('a delimited file is masked field by field', async (t) => {
  const spec = { format: { delimiter: '|' } };
  const line = (ssn, last) => `D|TEACH|01|${ssn}||08012015|||08012015|00||02|040.00|040.00|04|||||WINIFRED||${last}|`;
  const lines = [line(ANN, 'QUIGLEY'), line(ANN, 'QUIGLEY'.repeat(5)), line(BOB, 'QUIGLEY').replace('|01', '')];
  const file = ['H|E01|TXYZ', ...lines, 'F|TXYZ'].join('\r\n');
  t.same(await faultsOf(await masked(file, { spec }), { spec }), [
    'enrollment-repeated@3',
    'field-overflow@3',
    'ssn-shared@3',
    'record-length@4',
  ]);
  t.same(await leaksOf(file, { spec }), []);
});

t.test('the command', async (t) => {
  const { run, read, path } = job(t, {
    'f.txt': GOOD,
    [`${ANN}.txt.gz`]: gzipSync(enrollmentFile([person(), person({ ssn: BOB })])),
    'cra.txt': cra(),
    'empty.txt': '',
  });
  t.match(run('mask', { input: GOOD }), { status: 0, stdout: /^HC01/, stderr: /Amounts.* stay as they are/ });
  t.match(run('mask', { input: FAULTY['a stray line'] }).stderr, /1 line could not be parsed/);
  t.equal(run(`mask f.txt ${ANN}.txt.gz --out-dir safe`).status, 0);
  t.same(readdirSync(path('safe')), ['f.txt', 'xxxxx0107.txt']);
  t.match(run('check safe/f.txt --enrollment safe/xxxxx0107.txt'), { status: 0, stderr: /no warnings/ });
  t.match(run('mask f.txt cra.txt'), { status: 2, stderr: /--out-dir/ });
  t.match(run('mask cra.txt'), { status: 1, stdout: /^$/, stderr: /format-unknown/ });
  t.match(run('mask f.txt empty.txt --out-dir none'), { status: 1, stderr: /input-empty/ });
  t.notOk(existsSync(path('none')));
  t.equal(run('mask f.txt --out-dir .').status, 2);
  t.equal(read('f.txt'), GOOD);
});

t.test('an unknown encoding is refused', async (t) => {
  await t.rejects(masked(batch(), { encoding: 'cp037' }), { code: 'RSA_ESS_USAGE', message: /ebcdic/ });
});
