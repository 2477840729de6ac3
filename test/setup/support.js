// Files in any layout, built without any of the product's code. Everyone here is made up.
const { parse } = require('yaml');
const { initConfig } = require('rsa-ess');
const { named } = require('../support/run.js');

const USUAL = {
  group: 7,
  positionStatus: 2,
  ssn: 9,
  pid: 8,
  periodBegin: 8,
  periodEnd: 8,
  summer: 1,
  reason: 2,
  rateOfPay: 10,
  rateType: 2,
  wagesSign: 1,
  wages: 10,
  contributionSign: 1,
  contribution: 10,
  excessWagesSign: 1,
  excessWages: 10,
  unitType: 2,
  actualUnits: 6,
  fullTimeUnits: 6,
  rsa1: 10,
};
const AMOUNT = /^(rateOfPay|wages|contribution|excessWages|\w+Units|rsa1|extra)$/;

/** The same numbers from 0 to below `limit` for the same seed. */
function randomFrom(seed) {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** Members in the order of their SSNs, with amounts in cents. */
function members(count, seed = 1) {
  const random = randomFrom(seed);
  const drawn = Array.from({ length: count }, (_, index) => {
    const wages = 150_000 + random(500_000);
    const isTeacher = index % 3 !== 1;
    return {
      group: isTeacher ? 'TEACH' : 'AIDE',
      positionStatus: '01',
      ssn: `${401 + random(24)}${10 + random(90)}${1000 + random(9000)}`,
      pid: '',
      periodBegin: '09012017',
      periodEnd: '09302017',
      summer: '0',
      reason: '00',
      rateOfPay: wages,
      rateType: '02',
      wages,
      contribution: Math.round(wages * (isTeacher ? 0.075 : 0.06)),
      excessWages: 0,
      unitType: '02',
      actualUnits: [16000, 16000, 15200, 8050][random(4)],
      fullTimeUnits: 16000,
      rsa1: [0, 2500, 0, 10000][random(4)],
      extra: 0,
    };
  });
  return drawn.sort((a, b) => a.ssn - b.ssn);
}

function accepted(rows, style = {}) {
  const { widths, point = true, pad = '0', flags = '+-', lineEnd = '\r\n', delimiter = '' } = style;
  const { header = ['C01', 'TXYZ', '09292017', '04', '01'], footer = [header[1], header[3]] } = style;
  const cell = (row, name, width) => {
    const fill = (text, side, character) => (delimiter && character === ' ' ? text : text[side](width, character));
    if (name.endsWith('Sign')) return fill(flags[Number(row[name.slice(0, -4)] < 0)], 'padEnd', ' ');
    if (name === 'pid' && row.pid) return fill(row.pid, 'padStart', '0');
    if (!AMOUNT.test(name) || row[name] === '') return fill(row[name], 'padEnd', ' ');
    return fill(point ? (Math.abs(row[name]) / 100).toFixed(2) : String(Math.abs(row[name])), 'padStart', pad);
  };
  const fields = Object.entries({ ...USUAL, ...widths }).filter(([, width]) => width > 0);
  const details = rows.map((row) => ['D', ...fields.map(([name, width]) => cell(row, name, width))]);
  return [['H', ...header], ...details, ['F', ...footer]].map((cells) => cells.join(delimiter)).join(lineEnd);
}

/** Calls a function such as `learnSpec` on a text. Adds `data`, the parsed draft. */
async function draftOf(work, content, options, name = 'input.txt') {
  const draft = await work(named(name, content), options);
  return { ...draft, said: draft.notes.join('\n'), data: parse(draft.text) };
}

/** Calls `initConfig` on files that are given by name. */
async function proposalOf(files, options) {
  const inputs = Object.entries(files).map(([name, content]) => named(name, content));
  const draft = await initConfig(inputs, options);
  return { ...draft, said: draft.notes.join('\n'), data: parse(draft.text) };
}

const dollars = (cents) => (cents / 100).toFixed(2);

function widthsOf(record) {
  const widthOf = (columns) => {
    const [first, last = first] = columns.split('-');
    return last - first + 1;
  };
  const fields = Object.entries(record).filter(([name, field]) => field && name !== 'recordType');
  return Object.fromEntries(fields.map(([name, { columns }]) => [name, widthOf(columns)]));
}

module.exports = { USUAL, accepted, dollars, draftOf, members, proposalOf, randomFrom, widthsOf };
