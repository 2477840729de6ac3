const { equal } = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { LineMasker } = require('../../dist/lib/commands/mask/lines.js');
const { Pseudonyms } = require('../../dist/lib/commands/mask/pseudonyms.js');
const { TextMasker } = require('../../dist/lib/commands/mask/texts.js');
const { linesOf, plainFacts } = require('../../dist/lib/records/lines.js');
const { Settings } = require('../../dist/lib/settings/config/settings.js');
const { ENCODINGS } = require('../../dist/lib/values/charsets.js');
const { ANN, BOB, CAL, batch, detail, enrolled, enrollmentFile, essFile } = require('../support/ess.js');
const { property } = require('../support/payments.js');

const pseudonyms = new Pseudonyms();
const put = (line, at, text) => line.slice(0, at) + text + line.slice(at + text.length);
const withFields = (fields) => ({ contribution: { detail: fields } });

/** Returns how many lines the fast path took. */
function assertAgree(settings, text, encoding = 'windows-1252') {
  const lines = linesOf(text, 1, { ...plainFacts(), encoding });
  const [fast, plain] = [0, 1].map(() => new LineMasker(settings.spec.layouts.contribution, settings, pseudonyms));
  const maskInPlace = fast.maskInPlace.bind(fast);
  let taken = 0;
  fast.maskInPlace = (...place) => maskInPlace(...place) && ++taken > 0;
  const texts = new TextMasker(true);
  equal(texts.mask(lines, fast).toString('latin1'), texts.maskPlainly(lines, plain).toString('latin1'));
  equal(fast.blurred, plain.blurred);
  return taken;
}

/** Each has a spec, and what turns a detail of the built-in layout into one of its own. */
const LAYOUTS = {
  'the built-in layout': [{}, (line) => line],
  'implied decimals': [{ format: { decimals: 'implied' } }, (line) => line.replace(/(\d+)\.(\d\d)/g, '$10$2')],
  'amounts filled with spaces': [{ format: { pad: 'space' } }, (line) => line.replace(/\+000/g, '+   ')],
  'added fields': [
    withFields({
      spare: { type: 'filler', width: 3 },
      born: { type: 'date', width: 8 },
      note: { type: 'text', width: 5 },
    }),
    (line) => line + ' '.repeat(16),
  ],
  'a PID filled with spaces': [withFields({ pid: { pad: 'space' } }), (line) => line.replace('00000042', '      42')],
  'a wide PID': [withFields({ pid: { width: 12 } }), (line) => line.slice(0, 19) + line[26].repeat(4) + line.slice(19)],
  'an amount that can be too large': [
    withFields({ bonus: { type: 'amount', width: 16, decimals: 'implied' } }),
    (line) => `${line}0000000000012345`,
  ],
};

const values = fc.record({
  ssn: fc.constantFrom(ANN, ANN, BOB, CAL, '', '000000000', '666450002', '921550107', '111111111', '090120170'),
  pid: fc.constantFrom('', '', '91827364', '00000000', '00000042'),
  group: fc.constantFrom('TEACH', 'SUPPORT', '4215501'),
  reason: fc.constantFrom('00', '01'),
  wages: fc.integer({ min: -99_999, max: 999_999 }).map((cents) => cents / 100),
});
const typo = fc.record({
  at: fc.nat(145),
  text: fc.constantFrom(...'0179 ./:+-XDHFd\t\0\x7f', '', '  ', ANN, BOB, 'QUIGLEY', '02291980', '000000000042'),
  shift: fc.constantFrom(0, 0, 0, 0, 0, 1, -1),
});
const damage = (line, { at, text, shift }) => line.slice(0, at) + text + line.slice(at + text.length + shift);
const details = fc.array(fc.tuple(values, fc.array(typo, { maxLength: 2 })), { minLength: 30, maxLength: 60 });

for (const [name, [spec, reshape]] of Object.entries(LAYOUTS)) {
  const settings = new Settings({ spec }, []);
  const sound = reshape(detail());

  property(
    t,
    `the fast path masks damaged lines as the plain one does: ${name}`,
    [details, fc.constantFrom(...ENCODINGS), fc.constantFrom('\r\n', '\n', '\r')],
    40,
    (rows, encoding, lineEnd) => {
      const lines = rows.map(([given, typos]) => typos.reduce(damage, reshape(detail(given))));
      const file = essFile(batch([sound, ...lines]), enrollmentFile([enrolled(), sound]), batch(lines.slice(0, 5)));
      equal(assertAgree(settings, file.replaceAll('\r\n', lineEnd), encoding) > 0, true);
    },
  );

  t.test(`and a sound line does not vouch for one that differs in any column: ${name}`, async (t) => {
    const lines = [...sound].flatMap((_, at) => [...'09/: X.', ANN].map((text) => put(sound, at, text)));
    t.ok(assertAgree(settings, batch([sound, ...lines])) > 100);
  });
}

t.test('an SSN that a line repeats is noticed in any columns', async (t) => {
  const settings = new Settings({ spec: { format: { decimals: 'implied' } } }, []);
  const zeros = detail({ rate: 0, wages: 0, contribution: 0, units: 0, fullTime: 0 }).replaceAll('.', '0');
  const places = [46, 47, 59, 60, 70, 71, 81, 82, 93, 94, 95, 96, 97, 98, 99, 100, 101, 102, 103, 104, 105, 106];
  const withSsn = (ssn) => batch(places.map((at) => put(zeros, at, ssn)));
  t.equal(assertAgree(settings, withSsn(BOB)), places.length);
  t.equal(assertAgree(settings, withSsn(ANN)), 0);
});

t.test('they agree on more lines than are remembered, and on text beyond ASCII', async (t) => {
  const settings = new Settings({}, []);
  const lines = Array.from({ length: 5000 }, (_, index) =>
    detail({ ssn: String(421_550_001 + index), group: `G${index % 1500}` }),
  );
  t.equal(assertAgree(settings, batch(lines)), lines.length);
  t.equal(assertAgree(settings, batch([detail(), put(detail(), 12, '\u0131')]), 'utf-8'), 0);
});
