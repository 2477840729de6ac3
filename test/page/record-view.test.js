// What the checking page shows of a record. test/browser tries the page itself.
const t = require('tap');
const fc = require('fast-check');
const { EssFile } = require('../../dist/lib/page/ess-file.js');
const { recordView } = require('../../dist/lib/page/record-view.js');
const { loadSpec } = require('../../dist/lib/settings/spec/load.js');
const { batch, detail, enrolled, enrollmentFile } = require('../support/ess.js');

/** No other value in these records has three of its digits in a row. */
const SSN = '587396758';
const BUILT_IN = loadSpec();

const fileOf = (text, spec = BUILT_IN) => new EssFile(Buffer.from(text), spec);
const textOf = (markup) => markup.replace(/<\/t[dh]>/g, '|').replace(/<[^>]*>/g, '');

function view(text, finding, spec = BUILT_IN) {
  const markup = recordView(spec, fileOf(text, spec), { severity: 'error', line: 2, ...finding }).text;
  const marked = [...markup.matchAll(/<tr class="faulty">(.*?)<\/tr>/g)].map(([, row]) => textOf(row));
  const values = [...markup.matchAll(/<code>(.*?)<\/code>/g)].map(([, code]) => textOf(code));
  return { text: textOf(markup), marked, values };
}

t.test('each field has its columns, its text and its meaning', async (t) => {
  const { text, marked } = view(batch([detail({ ssn: SSN, wages: -40 })]), { field: 'wages' });
  t.same(marked, ['Wages error|60-69|0000040.00|40.00|']);
  for (const row of ['SSN|11-19|*****6758|***-**-6758|', 'Sign of the wages|59|-|decrease|', '45-46|00|regular|'])
    t.match(text, row);
});

t.test('a field of the batch is marked in its header', async (t) => {
  const { text, marked } = view(batch([detail(), detail()]), { field: 'frequency', line: 3 });
  t.same(marked, ['Frequency error|17-18|04|monthly|']);
  t.match(text, /Line 1 is a header.*Line 3 is a detail/s);
});

t.test('a line of the wrong length is marked where it stops fitting', async (t) => {
  const wrong = (line) => view(batch([line]), { rule: 'record-length' }).marked;
  t.same(wrong(detail().replace('+0004000', '+004000')), ['Wages look from here|60-69|******.**+||']);
  t.same(wrong(`${detail()}12`), ['After the last field error|116-117|**||']);
});

t.test('a delimited record numbers its fields', async (t) => {
  const spec = loadSpec({ format: { delimiter: '|' } });
  const line = `D|TEACH|01|${SSN}||09012017|09302017|0|00|4000.00|02|+|4000.00|+|30.00|+|0.00|02|160.00|160.00|0.00`;
  const { marked } = view(`H|C01|TXYZ|09292017|04|01\n${line}\nF|TXYZ|04`, { field: 'ssn' }, spec);
  t.same(marked, ['SSN error|4|*****6758|***-**-6758|']);
});

t.test('an SSN in another field, or on a line that is no record, is hidden', async (t) => {
  for (const line of [
    detail({ ssn: '', wages: Number(SSN) / 100 }),
    detail({ ssn: '', pid: SSN.slice(0, 8) }),
    detail({ begin: SSN.slice(0, 8) }),
    detail({ group: `TEA${SSN.slice(0, 4)}`, status: SSN.slice(4, 6) }),
    `${SSN} ALDER, JUNE`,
  ])
    t.notMatch(view(batch([line]), {}).text.replace(/[.,]/g, ''), SSN.slice(0, 4));
  t.notMatch(view(enrollmentFile([enrolled({ last: SSN }) + SSN]), {}).text, SSN.slice(0, 4));
});

t.test('however a line is damaged, no more than four digits of its SSN show', async (t) => {
  const edit = fc.record({ at: fc.nat(120), removed: fc.nat(12), inserted: fc.stringMatching(/^[0 X+.]{0,12}$/) });
  const records = [
    [batch, detail({ ssn: SSN })],
    [enrollmentFile, enrolled({ ssn: SSN })],
  ];
  const property = fc.property(
    fc.constantFrom(...records),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    fc.option(fc.nat(200)),
    ([fileWith, record], edits, joinedAt) => {
      const joined = joinedAt === null ? record : record.slice(0, joinedAt) + record;
      const line = edits.reduce(
        (text, { at, removed, inserted }) => text.slice(0, at) + inserted + text.slice(at + removed),
        joined,
      );
      const shown = view(fileWith([line]), {}).values.join('');
      return [0, 1, 2, 3, 4].every((from) => !shown.includes(SSN.slice(from, from + 5)));
    },
  );
  t.doesNotThrow(() => fc.assert(property, { seed: 14, numRuns: 3000 }));
});

t.test('a file has another layout only if none of its details fits', async (t) => {
  const [wider, badDate] = [`${detail()}00`, detail({ end: '09312017' })];
  const hasOtherLayout = (...details) => fileOf(batch(details)).recordInOtherLayout() === 'detail';
  t.ok(hasOtherLayout(wider, wider));
  t.ok(hasOtherLayout(detail().replaceAll('.', '0')), 'the same length, with implied decimals');
  t.notOk(hasOtherLayout(wider, detail()));
  t.notOk(hasOtherLayout(badDate));
  t.notOk(hasOtherLayout());
  t.notOk(hasOtherLayout(detail({ begin: '20170901', end: '20170930' })), 'dates with the year first are a fault');
  t.notOk(fileOf('Date,SSN\nDecember,1').recordInOtherLayout());
  t.equal(fileOf(batch(undefined, { context: '001' })).recordInOtherLayout(), 'header');
  t.equal(fileOf(batch().slice(0, -2)).recordInOtherLayout(), 'footer');
  t.notOk(fileOf(`${batch()}    `).recordInOtherLayout(), 'padding is no other layout');
});
