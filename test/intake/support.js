// Ways to save a text as other programs do, and one-line tests of how it is read.
const { buffer } = require('node:stream/consumers');
const { gzipSync } = require('node:zlib');
const { convert, enroll } = require('rsa-ess');
const { ZipFile } = require('yazl');
const { ANN, BOB, CONFIG, batch, cra, detail, table } = require('../support/ess.js');
const { collector, named, places } = require('../support/run.js');

const CRA = cra() + cra({ ssn: BOB });
const PAY = table('SSN,Wages,Rate of Pay', `${ANN},4000,4000`, `${BOB},4000,4000`);
/** What CRA and PAY give. Details are in SSN order. */
const BOTH = batch([detail({ ssn: BOB }), detail()]);

async function run(work, name, content, { payroll, ...options } = {}, size) {
  const output = collector();
  const report = await work(named(name, content, size), {
    config: CONFIG,
    regroup: true,
    output,
    payroll: payroll === undefined ? undefined : named('pay.csv', payroll, size),
    ...options,
  });
  return { ...report, text: output.text() };
}

/** Each takes an input's content, options, and the size of its chunks. */
const READERS = {
  cra: (content, options, size) => run(convert, 'TXYZ1709.txt', content, { payroll: PAY, ...options }, size),
  payroll: (payroll, { records = CRA, ...options } = {}, size) =>
    run(convert, 'TXYZ1709.txt', records, { payroll, ...options }, size),
  table: (content, options, size) => run(convert, 'all', content, options, size),
  roster: (content, options, size) => run(enroll, 'staff', content, options, size),
};

/** Tests of one kind of input. Each is read whole and, if it is small, in chunks of a few bytes. */
function casesOf(t, kind, usual) {
  const each = (name, content, options, judge) =>
    t.test(name, async (t) => {
      const bytes = await content;
      for (const size of bytes.length < 20_000 ? [65536, 3] : [65536])
        judge(t, await READERS[kind](bytes, options, size));
    });
  return {
    /** `warnings` are as `rule@line`. */
    reads: (name, content, { gives = usual, warnings = [], ...options } = {}) =>
      each(name, content, options, (t, result) => {
        t.same(places(result), warnings);
        t.equal(result.text, gives);
      }),
    /** `place` is as `rule@line`, and `cause` matches its message and fix. */
    refuses: (name, content, place, cause, options) =>
      each(name, content, options, (t, result) => {
        const finding = result.findings[places(result).indexOf(place)];
        t.match(`${finding?.message} ${finding?.fix}`, cause, place, { found: places(result) });
        t.equal(result.written, false);
      }),
  };
}

const EBCDIC_RUNS = { 0: 0xf0, A: 0xc1, J: 0xd1, S: 0xe2, a: 0x81, j: 0x91, s: 0xa2 };
const EBCDIC_MARKS = {
  ' ': 0x40,
  ',': 0x6b,
  '.': 0x4b,
  '-': 0x60,
  '}': 0xd0,
  Ñ: 0x69,
  '\r': 0x0d,
  '\n': 0x25,
  '\x85': 0x15,
};

/** Code page 037, whose letters and digits lie in runs. */
function ebcdic(text) {
  const byteOf = (letter) => {
    const first = Object.keys(EBCDIC_RUNS).findLast((start) => start <= letter);
    return EBCDIC_MARKS[letter] ?? EBCDIC_RUNS[first] + letter.charCodeAt(0) - first.charCodeAt(0);
  };
  return Buffer.from([...text].map(byteOf));
}

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** Ways to save any text that must not change what it says. */
const SAVED_AS = {
  'UTF-8 with a BOM': (text) => `\ufeff${text}`,
  'UTF-16LE with a BOM': (text) => utf16(`\ufeff${text}`),
  'UTF-16LE without a BOM': utf16,
  'UTF-16BE with a BOM': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16BE without a BOM': (text) => utf16(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'CR LF': (text) => text.replace(/\r?\n/g, '\r\n'),
  LF: (text) => text.replace(/\r?\n/g, '\n'),
  CR: (text) => text.replace(/\r?\n/g, '\r'),
  'mixed line ends': (text) => text.replace(/\r?\n/g, '\n').replace('\n', '\r').replace('\n', '\r\n'),
  'no last line end': (text) => text.trimEnd(),
  'a final Ctrl-Z': (text) => `${text}\x1a`,
  'a Ctrl-Z and a line end': (text) => `${text}\x1a\r\n`,
  'NUL padding': (text) => text + '\0'.repeat(100),
  'blank lines': (text) => `\n  \n${text.replace(/\n/g, '\n\n \n')}`,
  gzip: gzipSync,
};

function zip(parts, options) {
  const archive = new ZipFile();
  for (const [path, text] of Object.entries(parts))
    if (text !== undefined) archive.addBuffer(Buffer.from(text), path, { mtime: new Date(2017, 8, 29), ...options });
  archive.end();
  return buffer(archive.outputStream);
}

/** A cell is a number, a text, null for none, or `{ xml, ...attributes }`. */
function sheetXml(rows) {
  const cellXml = (cell, reference) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return cellXml({ xml: `<v>${cell}</v>` }, reference);
    if (typeof cell === 'string') return cellXml({ t: 'inlineStr', xml: `<is><t>${cell}</t></is>` }, reference);
    const { xml, ...attributes } = cell;
    const pairs = Object.entries({ r: reference, ...attributes }).map(([name, value]) => ` ${name}="${value}"`);
    return `<c${pairs.join('')}>${xml}</c>`;
  };
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (row + 1))).join('')}</row>`;
  return `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`;
}

/** The parts of a workbook with these sheets. Style N has `formats[N - 1]`: a built-in number or a format code. */
function workbookParts(sheets, { strings = [], formats = [], properties = '', hidden } = {}) {
  const names = Object.keys(sheets);
  const each = (list, xml) => list.map(xml).join('');
  const idOf = (format, index) => (typeof format === 'number' ? format : 164 + index);
  const codes = each(formats, (format, index) =>
    typeof format === 'number' ? '' : `<numFmt numFmtId="${idOf(format, index)}" formatCode="${format}"/>`,
  );
  return {
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr ${properties}/><sheets>${each(names, (name, index) => `<sheet name="${name}" r:id="s${index}" state="${name === hidden ? 'hidden' : 'visible'}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(names, (_, index) => `<Relationship Id="s${index}" Target="worksheets/sheet${index + 1}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${each(strings, (xml) => `<si>${xml}</si>`)}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${codes}</numFmts><cellXfs><xf numFmtId="0"/>${each(formats, (format, index) => `<xf numFmtId="${idOf(format, index)}"/>`)}</cellXfs></styleSheet>`,
    ...Object.fromEntries(names.map((name, index) => [`xl/worksheets/sheet${index + 1}.xml`, sheetXml(sheets[name])])),
  };
}

const workbook = (sheets, options) => zip(workbookParts(sheets, options));

module.exports = { BOTH, CRA, PAY, READERS, SAVED_AS, casesOf, ebcdic, workbook, workbookParts, zip };
