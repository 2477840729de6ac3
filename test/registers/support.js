// One table in each form that the product reads. Everyone here is made up.
const ess = require('rsa-ess');
const { Readable } = require('node:stream');
const { workbook } = require('../intake/support.js');
const { CONFIG } = require('../support/ess.js');
const { call, named } = require('../support/run.js');
const { flow } = require('../support/streams.js');

const rowsOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));

function objectsOf(text) {
  const [titles, ...rows] = rowsOf(text);
  return rows.map((cells) =>
    Object.fromEntries(titles.map((title, at) => [title, cells[at] === '' ? null : cells[at]])),
  );
}

/** Each turns CSV text without quotes into `{ name: content }`. */
const FORMS = {
  CSV: async (text) => ({ 'reg.csv': text }),
  'a workbook': async (text) => ({
    'reg.xlsx': await workbook({
      Sheet1: rowsOf(text).map((cells) =>
        cells.map((cell) => (/^-?[1-9]\d*(\.\d+)?$/.test(cell) ? Number(cell) : cell)),
      ),
    }),
  }),
  'JSON Lines': async (text) => ({
    'reg.jsonl': objectsOf(text)
      .map((object) => `${JSON.stringify(object)}\n`)
      .join(''),
  }),
};

const USUAL = { employer: 'TXYZ', payDate: '2017-09-29' };
const configWith = (keys = {}) => ({
  ...CONFIG,
  ...keys,
  defaults: { ...CONFIG.defaults, fullTimeUnits: 160, ...keys.defaults },
});
const inputsOf = (files) => files && Object.entries(files).map(([name, content]) => named(name, content));

/** Converts files with the usual configuration and these further keys. `staff` is `{ name: content }` too. */
function convertWith(files, keys, { staff, ...options } = {}) {
  return call(ess.convert, files, { ...USUAL, config: configWith(keys), staff: inputsOf(staff), ...options });
}

const alone = (text, keys, options) => convertWith({ 'reg.csv': text }, keys, options);

/** Tests that a register gives `wanted` without a finding in every form: alone, and as the payroll of `cra`. */
function inEveryForm(t, name, { text, keys, cra, wanted, staff }) {
  t.test(name, async (t) => {
    const clean = { text: wanted, findings: [] };
    const outcome = ({ text: written, findings }) => ({ text: written, findings });
    for (const [form, filesOf] of Object.entries(FORMS)) {
      const list =
        staff &&
        Object.fromEntries(Object.entries(await filesOf(staff)).map(([file, content]) => [`staff-${file}`, content]));
      const files = await filesOf(text);
      t.same(outcome(await convertWith(files, keys, { staff: list })), clean, form);
      t.same(
        outcome(await convertWith({ 'TXYZ1709.txt': cra }, keys, { payroll: files, staff: list })),
        clean,
        `${form} as the payroll`,
      );
    }
    const options = { ...USUAL, config: configWith(keys), staff: staff && named('staff.csv', staff) };
    const stages = [ess.fromRecords(options), ess.mapCra(), ess.checkRules(), ess.encodeEss()];
    t.same(outcome(await flow(Readable.from(objectsOf(text)), ...stages)), clean, 'fromRecords');
  });
}

module.exports = { FORMS, alone, configWith, convertWith, inEveryForm };
