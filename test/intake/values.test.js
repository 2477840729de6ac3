const fc = require('fast-check');
const t = require('tap');
const cents = require('../../dist/lib/values/cents.js');
const { decodeWhole } = require('../../dist/lib/values/charsets.js');
const { CodeBook } = require('../../dist/lib/values/codes.js');
const dates = require('../../dist/lib/values/dates.js');
const { hideSsns, isIssuableSsn, maskSsn, quote } = require('../../dist/lib/values/identity.js');
const { toAscii } = require('../../dist/lib/values/ascii.js');
const { guardFormula, unguardFormula } = require('../../dist/lib/values/csv.js');
const rates = require('../../dist/lib/values/rates.js');

const holds = (t, name, ...property) =>
  t.doesNotThrow(() => fc.assert(fc.property(...property), { seed: 4, numRuns: 1000 }), name);

/** Each text gives its number, or a reason that matches. */
function gives(t, parse, cases) {
  for (const [text, expected] of Object.entries(cases)) {
    if (typeof expected === 'number') t.ok(Object.is(parse(text), expected), text);
    else t.match(parse(text), { reason: expected }, text);
  }
}
const all = (expected, ...texts) => Object.fromEntries(texts.map((text) => [text, expected]));

t.test('amounts', async (t) => {
  gives(t, cents.parseAmount, {
    ...all(
      123450,
      '1234.5',
      '$1,234.50',
      '1.234,50',
      "1'234.50",
      '1\u00a0234,5',
      '1234.5000',
      '1.2345E+03',
      '1.2345e3',
    ),
    ...all(-3000, '($30.00)', '$(30)', '30.00-', '-$ 30', '\u221230', '-3E+1'),
    ...all(0, '-0', '(0.00)', '$ -', '0E-8'),
    ...all(50, '.5', '0,50', '5.0e-1'),
    ...all(/two decimals/, '0.001', '1.005', '1.0e-3'),
    ...all(/too large/, '100000000000', '1e+999'),
    ...all(
      /not a number/,
      '',
      '-',
      '.',
      '(30',
      '(-30)',
      '-30-',
      '1,23,456',
      '12E4',
      '1.2.3',
      '0x10',
      'NaN',
      '5%',
      '30CR',
    ),
  });
  gives(t, (text) => cents.parseImpliedAmount(text, true), {
    ...all(1234, '0001234', '123D', '+1234', '12.34'),
    ...all(-1234, '-001234', '1234-', '123M', '123t'),
    ...all(/implied decimals/, '', '-', '12 34', '-123M', '123Z', '12.3'),
  });
  const amount = fc.integer({ min: -(1e13 - 1), max: 1e13 - 1 });
  const us = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD', currencySign: 'accounting' });
  const formats = [
    us,
    ...['de-DE', 'fr-FR'].map((locale) => new Intl.NumberFormat(locale, { minimumFractionDigits: 2 })),
  ];
  holds(t, 'what Intl writes is read to the cent', amount, fc.constantFrom(...formats), (value, format) =>
    Object.is(cents.parseAmount(format.format(value / 100)), value),
  );
  holds(t, 'an exponent loses no cent', amount, (value) => cents.parseAmount((value / 100).toExponential()) === value);
  holds(t, 'cents come back from their text', amount, (value) => cents.toCents(cents.fromCents(value)) === value);
  t.throws(() => cents.toCents('1.005'), RangeError);
  t.throws(() => cents.fromCents(0.5), RangeError);
});

t.test('sharing and estimating', async (t) => {
  t.same(rates.shareCents(100, [1, 1, 1]), [34, 33, 33]);
  t.same(rates.shareCents(-100, [1, 1, 1]), [-34, -33, -33]);
  const money = fc.integer({ min: -1e6, max: 1e6 });
  holds(
    t,
    'shares add up, each within a cent of its due',
    money,
    fc.array(money, { minLength: 1 }),
    (total, weights) => {
      const sum = (numbers) => numbers.reduce((a, b) => a + b);
      fc.pre(sum(weights) !== 0);
      const shares = rates.shareCents(total, weights);
      return (
        sum(shares) === total && shares.every((share, at) => Math.abs(share - (total * weights[at]) / sum(weights)) < 1)
      );
    },
  );
  t.same(
    [30000, 1, -1].map((paid) => rates.wagesFor(paid, rates.rateFromPercent(8))),
    [375000, 13, -13],
  );
});

t.test('dates', async (t) => {
  gives(t, dates.parseDate, {
    ...all(
      20170929,
      '2017/9/29',
      '29.09.2017',
      'Sept 29th, 2017',
      'Sep-29-2017',
      'Friday, September 29, 2017',
      '29SEP2017',
      '9/29/2017 11:59 PM',
      '43007.99',
    ),
    '1/2/49': 20490102,
    '1/2/50': 19500102,
    '2/29/2016': 20160229,
    ...all(
      /not a date/,
      '2/29/2017',
      '2/29/2100',
      '13/1/2017',
      '01.02.2017',
      '092917',
      '0000-00-00',
      '1-Foo-2017',
      '7',
    ),
  });
  gives(t, dates.parseMonth, {
    ...all(201709, '1709', '201709', '2017-09', '2017-09-01', '9/2017', 'Sep 2017'),
    909: 200909,
    ...all(/not a month/, '1713', '2017', '2017-09-29', 'Sep-17'),
  });
  holds(t, 'every day is read in each spelling', fc.integer({ min: 20_000, max: 54_000 }), (serial) => {
    const day = new Date(Date.UTC(1899, 11, 30 + serial));
    const iso = day.toISOString().slice(0, 10);
    const date = Number(iso.replaceAll('-', ''));
    const styles = [undefined, 'medium', 'full'].map((dateStyle) =>
      day.toLocaleDateString('en-US', { timeZone: 'UTC', dateStyle }),
    );
    const texts = [iso, day.toISOString(), String(serial), String(date), dates.formatEssDate(date), ...styles];
    return (
      texts.every((text) => dates.parseDate(text) === date) &&
      dates.formatDate(date) === iso &&
      dates.daysBetween(18991230, date) === serial
    );
  });
  t.same(
    [20170930, 20171001].map((date) => dates.fiscalYear(date, 10)),
    [2017, 2018],
  );
  t.equal(dates.addMonths(201701, -1), 201612);
});

t.test('SSNs', async (t) => {
  t.same([1010001, 899999999, 550107, 666550107, 900550107, 421000107, 421550000].map(isIssuableSsn), [
    true,
    true,
    false,
    false,
    false,
    false,
    false,
  ]);
  t.equal(maskSsn(23780321), '***-**-0321');
  const digits = fc.stringMatching(/^\d{9}$/);
  const gap = fc.constantFrom('', '-', ' ', '.', ' - ', '\u2013', '\u00a0', '_');
  const around = fc.string({ unit: fc.constantFrom(...'a1 -,"'), maxLength: 4 });
  for (const [name, hide] of Object.entries({ hideSsns, quote })) {
    holds(t, `${name} lets none through`, digits, gap, gap, around, around, (ssn, first, second, before, after) => {
      const text = before + ssn.slice(0, 3) + first + ssn.slice(3, 5) + second + ssn.slice(5) + after;
      return !hide(text)
        .replace(/[^\d*]/g, '')
        .includes(ssn);
    });
  }
  for (const text of ['421/55/0107', '421,550,107', '４２１５５０１０７', '421550.107'])
    t.match(quote(text), /^"\*/, text);
  t.notMatch(hideSsns('33333333421-55-0107'), '421-55');
  for (const text of ['29/09/2017', '2017-02-30', '4000.005']) t.equal(hideSsns(quote(text)), `"${text}"`);
  t.equal(quote('\x1b[31m'), '"?[31m"');
});

t.test('codes and words', async (t) => {
  const code = fc.string({ minLength: 1, maxLength: 8 });
  const book = new CodeBook();
  holds(t, 'a code comes back', fc.string({ maxLength: 20 }), (text) => book.textOf(book.pack(text)) === text);
  holds(
    t,
    'codes sort as text',
    code,
    code,
    (a, b) => a === b || book.compare(book.pack(a), book.pack(b)) === (a < b ? -1 : 1),
  );
  holds(
    t,
    'a guarded formula comes back',
    fc.string({ unit: fc.constantFrom(..."'=+ a\t") }),
    (text) => unguardFormula(guardFormula(text)) === text,
  );
  t.equal(toAscii('Muñoz O’Groß Łaska'), "Munoz O'Gross Laska");
  t.equal(decodeWhole(Buffer.concat([Buffer.from('é '), Buffer.from([0xe9, 0x92])])), 'é é’');
});

t.test('thousands separators, and amounts given as numbers', async (t) => {
  const shown = ['0', '-999.99', '1000', '-123456.78', '1234567.00'].map(cents.withThousands);
  t.strictSame(shown, ['0', '-999.99', '1,000', '-123,456.78', '1,234,567.00']);
  t.equal(cents.toCents(12.5), 1250);
  t.throws(() => cents.toCents(undefined), RangeError);
});
