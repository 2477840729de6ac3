// Workbooks that other programs have written. make.py says what each holds.
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const t = require('tap');
const { READERS, casesOf } = require('../intake/support.js');
const { CAL, batch, detail } = require('../support/ess.js');
const { places } = require('../support/run.js');

const file = (name) => readFileSync(join(__dirname, name));
const paid = (first, second) =>
  batch([
    detail({ ssn: CAL, wages: 1234.56, contribution: 92.59, units: 37.5, rsa1: second }),
    detail({ units: 168, rsa1: first }),
  ]);

for (const writer of [
  'libreoffice',
  'openpyxl',
  'openpyxl-1904',
  'xlsxwriter',
  'xlsxwriter-streamed',
  'xlsxwriter-result',
]) {
  t.test(writer, async (t) => {
    const { reads, refuses } = casesOf(t, 'table', paid(50, 0));
    const book = file(`${writer}.xlsx`);
    reads('the visible sheet', book);
    reads('the visible sheet by its number', book, { sheet: '2' });
    refuses('the hidden sheet by its number', book, 'format-unknown', /1 "August" \(hidden\), 2 "Pay"/, { sheet: '1' });
    reads('the hidden sheet by its name', book, { sheet: 'August', gives: paid(11, 11) });
    t.same((await READERS.table(book, {})).coverage.unreadSheets, ['1 "August" (hidden) of all']);
  });
}

for (const name of ['openpyxl-formulas', 'xlsxwriter-formulas', 'xlsxwriter-array']) {
  t.test(`${name}: formulas that were never calculated`, async (t) => {
    const report = await READERS.table(file(`${name}.xlsx`), {});
    t.same(places(report), ['field-invalid@2', 'field-invalid@3']);
    t.match(report, { written: false, findings: [{ field: 'rsa1', message: /formula/, fix: /recalculate/ }] });
  });
}

t.test('other kinds of workbook are named', async (t) => {
  const { refuses } = casesOf(t, 'table');
  refuses('ods', file('libreoffice.ods'), 'format-unknown', /OpenDocument.*save it as .xlsx/);
  refuses('xls', file('libreoffice.xls'), 'format-unknown', /old Excel/);
});
