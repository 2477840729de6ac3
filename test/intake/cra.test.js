const fc = require('fast-check');
const t = require('tap');
const { ANN, BOB, CAL, CONFIG, batch, cra, detail, table } = require('../support/ess.js');
const { BOTH, CRA, READERS, casesOf, ebcdic } = require('./support.js');

const { reads, refuses } = casesOf(t, 'cra', BOTH);
const [FIRST, SECOND] = CRA.split('\r\n');
const lines = (...records) => records.map((record) => `${record}\r\n`).join('');
const withCra = (columns, more) => ({
  config: { ...CONFIG, cra: { columns: { ...CONFIG.cra.columns, ...columns }, ...more } },
});
const bytePadded = (ssn, name) =>
  cra({ ssn, name }).replace(' '.repeat(Buffer.byteLength(name) - name.length + 2), '  ');

for (const filler of [' '.repeat(20), 'FILLER', '0'.repeat(20), '0042 DEPT', '123456789', '\0\0\0\0']) {
  const name = JSON.stringify(filler);
  const records = [FIRST + filler, SECOND + filler];
  reads(`filler ${name}`, lines(...records));
  reads(`filler ${name} on one line`, lines(FIRST, records[1]));
  reads(`filler ${name} without line ends`, records.join(''));
  reads(`filler ${name} after accents`, lines(cra({ name: 'MUÑOZ, JOSÉ' }).trim() + filler, records[1]));
  reads(
    `filler ${name} after accents counted in bytes`,
    lines(bytePadded(ANN, 'MUÑOZ, JOSÉ').trim() + filler, records[1]),
  );
  const shifts = { right: SECOND.replace('JUNE', 'JUNES'), left: SECOND.replace('JUNE', 'JUN') };
  for (const [side, line] of Object.entries(shifts))
    refuses(
      `shifted ${side} before filler ${name}`,
      lines(records[0], line + filler, records[0]),
      'record-length@2',
      /shifted|ends before/,
    );
}
reads('trimmed text of any length after the last column', lines(`${FIRST}12 MAIN ST`, `${SECOND}1200 OAK AVENUE`));
reads('a blank last column, trimmed on one line', lines(FIRST, `${SECOND}0000000`), withCra({ rsa1: '61-67' }));
refuses(
  'shifted, then padded to the usual length',
  lines(FIRST.padEnd(80), SECOND.replace('JUNE', 'JUNES').padEnd(80)),
  'record-length@2',
  /1 to the right/,
);
refuses(
  'an amount that outgrew its columns',
  lines(FIRST, SECOND.replace('000030000', '0000300000')),
  'record-length@2',
  /1 to the right/,
);
for (const length of [59, 57, 45, 41, 20])
  refuses(`cut at ${length}`, lines(FIRST) + SECOND.slice(0, length), 'record-length@2', /ends before/);
refuses('a lone record cut by one', FIRST.slice(0, -1), 'record-length@1', /ends before the full-time units/);

reads('no line ends', FIRST + SECOND);
reads('no line ends but a last one', lines(FIRST + SECOND));
reads('no line ends, and the last filler trimmed', FIRST.padEnd(80) + SECOND);
reads(
  'no line ends, with a given length',
  FIRST.padEnd(2000) + SECOND.padEnd(2000),
  withCra({}, { recordLength: 2000 }),
);
reads('no line ends, with accents', cra({ name: 'MUÑOZ' }).trim() + SECOND);
reads('no line ends, with accents counted in bytes', bytePadded(ANN, 'MUÑOZ').trim() + SECOND);
reads(
  'no line ends, with zero filler and accents counted in bytes',
  `${FIRST}${'0'.repeat(20)}${bytePadded(BOB, 'MUÑOZ, JOSÉ').trim()}${'0'.repeat(20)}`,
);
reads('no line ends, with addresses', `${FIRST}${'12 MAIN ST'.padEnd(20)}${SECOND}${'HWY 9'.padEnd(20)}`);
reads('no line ends, in EBCDIC', ebcdic(FIRST.padEnd(80) + SECOND.padEnd(80)), { encoding: 'ebcdic' });
refuses('no line ends, and a third record cut', FIRST + SECOND + FIRST.slice(0, 30), 'record-length@3', /ends before/);
refuses(
  'no line ends, and the second record cut',
  FIRST + SECOND.slice(0, 30),
  'record-length@1',
  /more than one record/,
);
refuses(
  'no line ends, and the second record faulty',
  `${FIRST + SECOND.slice(0, -1)}x`,
  'record-length@1',
  /more than one record/,
);
refuses(
  'two records on one of the lines',
  lines(FIRST, SECOND + cra({ ssn: CAL }).trim()),
  'record-length@2',
  /more than one record/,
);
refuses('two records on every line', lines(FIRST + SECOND, FIRST + SECOND), 'record-length@1', /more than one record/);
refuses(
  'a second record where a trimmed column was',
  lines(FIRST, SECOND + FIRST),
  'record-length@2',
  /more than one record/,
  withCra({ rsa1: '61-69' }),
);

refuses(
  'a faulty record at the end of a line',
  lines(FIRST, `${SECOND}   ${FIRST.slice(0, -1)}x`),
  'record-length@2',
  /more than one record/,
);
for (const short of [1, 4, 8]) {
  refuses(
    `a faulty record that starts ${short} before the end of the columns`,
    lines(FIRST, SECOND.slice(0, -short) + FIRST.replace(/.$/, 'x'), FIRST),
    'record-length@2',
    /more than one record/,
  );
}
refuses(
  'no line ends, and a record too long',
  FIRST + SECOND.replace('JUNE', 'J'.repeat(20)) + FIRST,
  'record-length@4',
  /ends before/,
);
reads('a piece of a record after one line', lines(FIRST, SECOND + cra({ ssn: CAL }).slice(3, 14)), {
  warnings: ['row-ignored@2'],
});
reads('such filler on every line', lines(`${FIRST}12OAK`, `${SECOND}7PINE HILL`));
reads(
  'filler that begins like a record',
  lines(`${FIRST}900112233OAK HILL`, `${SECOND}900112234${'PINE '.repeat(20)}`),
);

reads('joined files, with the marks of each', `\ufeff${lines(FIRST)}\x1a\ufeff${lines(SECOND)}`);
reads('decomposed accents', cra({ name: 'MUÑOZ, JOSÉ' }).normalize('NFD') + lines(SECOND));
reads('accents counted in bytes on every line', bytePadded(ANN, 'MUÑOZ') + bytePadded(BOB, 'JOSÉ ÑU'));
refuses('a trailer', CRA + lines('TOTAL 2 000060000'), 'record-length@3', /ends before/);
refuses('a letter in units', cra({ units: '1600D' }), 'field-invalid@1', /actual units/);
refuses('no columns configured', CRA, 'format-unknown', /cra\.columns/, { config: { ...CONFIG, cra: null } });

const refund = {
  payroll: table('SSN,Wages,Rate of Pay', `${ANN},-400,4000`, `${BOB},4000,4000`),
  gives: batch([detail({ ssn: BOB }), detail({ wages: -400, contribution: -30 })]),
};
for (const contribution of ['-00003000', '00003000-', '00000300}', '00000300p', '    -3000', '   -30.00'])
  reads(`a decrease as ${contribution}`, cra({ contribution }) + lines(SECOND), refund);
refuses(
  'shifted until a leading minus reads as a trailing one',
  lines(`${FIRST.slice(0, 50)}000400000`, `${SECOND.slice(0, 39)}        10-00003000-00040000`),
  'record-length@2',
  /8 to the right/,
  { config: { ...CONFIG, cra: { columns: { ssn: '1-9', contribution: '42-50', wages: '51-59' } } } },
);
const moveLast = (record) => record.slice(0, 41) + record.slice(50, 60) + record.slice(41, 50);
const signLast = withCra({ actualUnits: '42-46', fullTimeUnits: '47-51', contribution: '52-61' });
reads(
  'a last sign, trimmed where it is blank',
  lines(`${moveLast(cra({ contribution: '000003000' }))}-`, moveLast(SECOND)),
  { ...refund, ...signLast },
);

t.test('more than a line may hold, without line ends', async (t) => {
  const records = Array.from({ length: 20_000 }, (_, index) =>
    cra({ ssn: `421${10 + (index % 10)}${1000 + Math.floor(index / 10)}` }),
  );
  const options = { payroll: undefined, deriveWages: true };
  const [broken, unbroken] = [records.join(''), records.join('').replaceAll('\r\n', '')];
  const expected = await READERS.cra(broken, options);
  t.equal(expected.totals.details, 20_000);
  t.ok((await READERS.cra(unbroken, options)).text === expected.text);
});

t.test('a character more or less anywhere in a line is refused, or changes nothing', async (t) => {
  // Without a classification to unmap, only the shape can notice.
  const { classification, ...columns } = CONFIG.cra.columns;
  const config = { ...CONFIG, cra: { columns }, defaults: { ...CONFIG.defaults, group: 'TEACH' } };
  const edits = fc.tuple(fc.nat(59), fc.constantFrom('', '0', '7', ' ', 'X'), fc.constantFrom('', '   ', ' END', '00'));
  const property = fc.asyncProperty(edits, async ([at, added, filler]) => {
    const line = SECOND.slice(0, at) + added + SECOND.slice(added ? at : at + 1);
    const { ok, text } = await READERS.cra(lines(FIRST + filler, line + filler), { config });
    return !ok || text === BOTH;
  });
  await t.resolves(fc.assert(property, { seed: 4, numRuns: 400 }));
});
