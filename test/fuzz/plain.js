// Plain readings of each format, which share no code with the product. Each gives the amounts that a text holds,
// as [wages, contribution] in cents for each person. They are lenient: they judge only what the product accepted.
const { parse } = require('csv-parse/sync');
const { SaxesParser } = require('saxes');

const linesOf = (text) => text.split(/\r\n?|\n/).filter((line) => /[!-~]/.test(line));

/** NaN for a fraction of a cent. */
function cents(text) {
  const trimmed = String(text).trim();
  if (/\de[-+]?\d/i.test(trimmed)) return wholeCents(Number(trimmed.replace(/[\u2212\u2013]/g, '-')));
  const digits = trimmed.replace(/[^\d.,]/g, '');
  const dollars = Number(
    /,\d\d?$/.test(digits) ? digits.replaceAll('.', '').replace(',', '.') : digits.replaceAll(',', ''),
  );
  return wholeCents(/[-(\u2212\u2013]/.test(trimmed) ? -dollars : dollars);
}

function wholeCents(dollars) {
  return Math.abs(dollars * 100 - Math.round(dollars * 100)) < 0.01 ? Math.round(dollars * 100) + 0 : Number.NaN;
}

function impliedCents(text) {
  const last = text.trim().at(-1) ?? '';
  const punch = ['{ABCDEFGHI', '}JKLMNOPQR', 'pqrstuvwxy'].map((row) => row.indexOf(last));
  const digits = Number(text.replace(/\D/g, '') + (punch.find((digit) => digit >= 0) ?? ''));
  return text.includes('-') || punch[1] >= 0 || punch[2] >= 0 ? 0 - digits : digits;
}

const keyOf = (title) =>
  title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

/** Every row that has most of an SSN is a person, wherever it stands. */
function fromRows(rows) {
  const titled = rows.map((row) => row.map(keyOf)).filter((keys) => keys.includes('ssn') && keys.includes('wages'));
  const titles = titled.find((keys) => keys.includes('contribution')) ?? titled[0];
  const [ssn, wages, contribution] = ['ssn', 'wages', 'contribution'].map((name) => titles.indexOf(name));
  return rows
    .filter((row) => /^\D*(\d\D*){7,}$/.test(row[ssn] ?? '') && !/total/i.test(row[ssn]))
    .map((row) => [cents(row[wages]), cents(row[contribution])]);
}

function delimited(text, delimiter) {
  const options = { delimiter, relax_quotes: true, relax_column_count: true, record_delimiter: ['\r\n', '\r', '\n'] };
  // The product allows spaces around a quoted cell.
  const tight = text
    .replace(/^\ufeff/, '')
    .replace(new RegExp(`(?<=^|[${delimiter}]) {1,99}(?=")|(?<=") {1,99}(?=$|[${delimiter}])`, 'gm'), '');
  // A stray quote in a heading or the titles opens no cell.
  return fromRows(
    parse(
      tight.replace(/^[\s\S]*?Wages.*/, (headings) => headings.replaceAll('"', '')),
      options,
    ),
  );
}

function jsonLines(text) {
  return linesOf(text).flatMap((line) => {
    const row = JSON.parse(line.slice(line.indexOf('{'), line.lastIndexOf('}') + 1));
    return fromRows([Object.keys(row), Object.values(row).map(String)]);
  });
}

function sheet(xml) {
  const rows = [];
  const parser = new SaxesParser();
  let [column, inValue] = [0, false];
  parser.on('opentag', ({ name, attributes: { r } }) => {
    if (name === 'row') [column] = [-1, rows.push([])];
    if (name === 'c') column = r ? r.charCodeAt(0) - 65 : column + 1;
    inValue = name === 'v' || name === 't';
  });
  parser.on('closetag', () => {
    inValue = false;
  });
  parser.on('text', (text) => {
    if (inValue) rows.at(-1)[column] = (rows.at(-1)[column] ?? '') + text;
  });
  parser.write(xml).close();
  return fromRows(rows.map((row) => Array.from(row, (cell) => cell ?? '')));
}

const RECORD_START = /(?<=.{51}|^.{50}(?=.{59}))(?=(?:421550107|419320214|023780321)[A-Z]{3})/;

/**
 * A known SSN with a name after it starts a record, so a record lost in another's filler is counted. A text without
 * line ends, or with stray ones after several records, may instead be cut at any one length that gives no fewer. Nine
 * digits that fill the wages column are wages, unless a whole record follows.
 */
function cutRecords(text, isWritten) {
  const amountsOf = (records) =>
    records
      .filter((record) => /\d{9}/.test(record))
      .map((record) => record.replace(/^[^ -~]+/, ''))
      .map((record) => [impliedCents(record.slice(50, 59)), impliedCents(record.slice(41, 50))]);
  const lines = linesOf(text);
  const byStart = amountsOf(lines.flatMap((line) => line.split(RECORD_START)));
  const isUnbroken = lines.length === 1 || lines[0]?.split(RECORD_START).length > 1;
  for (let length = 59; isUnbroken && length <= Math.min(1024, text.length); length++) {
    const records = lines.join('').match(new RegExp(`.{1,${length}}`, 'gs'));
    const asWages = records.filter((record) => RECORD_START.test(` ${record}`) && !RECORD_START.test(record)).length;
    const byLength = amountsOf(records);
    if (byLength.length + asWages >= byStart.length && isWritten(byLength)) return byLength;
  }
  return byStart;
}

/** Columns count UTF-16 units, characters or bytes. */
function craRecords(text, isWritten) {
  const counted = (width) => text.replace(/(?!\ufeff)[\u0080-\u{10ffff}]/gu, (letter) => '?'.repeat(width(letter)));
  const readings = [text, counted(() => 1), counted(Buffer.byteLength)].map((each) => cutRecords(each, isWritten));
  return readings.find(isWritten) ?? readings[0];
}

function essDetails(text) {
  return linesOf(text)
    .filter((line) => line.startsWith('D'))
    .map((line) => [cents(line.slice(58, 69)) + cents(line.slice(80, 91)), cents(line.slice(69, 80))]);
}

module.exports = { cents, craRecords, delimited, essDetails, jsonLines, sheet };
