// Staff lists, and Enrollment files in any layout, built without any of the product's code. Everyone here is made up.
const { randomFrom } = require('./support.js');

const USUAL_WIDTHS = {
  group: 7,
  positionStatus: 2,
  ssn: 9,
  pid: 8,
  enrollmentBegin: 8,
  enrollmentEnd: 8,
  endReason: 2,
  loaDate: 8,
  loaStatus: 2,
  scheduleDate: 8,
  unitType: 2,
  scheduledUnits: 6,
  scheduledFullTimeUnits: 6,
  frequency: 2,
  monthsPaid: 2,
  tier: 7,
  annualUnits: 7,
  location: 10,
  firstName: 30,
  middleName: 30,
  lastName: 30,
  suffix: 4,
};
const FIRST = ['June', 'Lee', 'Robin', 'Morgan', 'José', 'Mary Ann', 'Al', 'Christopher', 'Dana', 'Quinn'];
const LAST = ['Alder', 'Hawthorn', 'Elm', 'Birch', "O'Maple", 'St. Yew', 'Sycamore-Willowby', 'Núñez', 'Oak'];
const CITIES = ['Mobile', 'Selma', 'Dothan', 'Huntsville', 'Muscle Shoals', 'Opp'];
const STREETS = ['Elm St.', 'Old Mill Rd.', 'Main Street', 'County Road 12'];
const CODES = { regular: '01', substitute: '06', hours: '02', monthly: '04', biweekly: '02' };

/** People in the order of their SSNs, with their cells as a payroll system exports them. */
function staff(count, seed = 1) {
  const random = randomFrom(seed);
  const pick = (values) => values[random(values.length)];
  const date = (year, years) => `${1 + random(12)}/${1 + random(28)}/${year + random(years)}`;
  return Array.from({ length: count }, (_, index) => {
    const hasLeft = random(6) === 0;
    return {
      ssn: `${401 + Math.floor(index / 80)}-${10 + (index % 80)}-${1000 + random(9000)}`,
      pid: '',
      group: pick(['TEACH', 'TEACH', 'AIDE']),
      positionStatus: pick(['regular', 'regular', 'substitute']),
      enrollmentBegin: date(2000, 16),
      enrollmentEnd: hasLeft ? date(2016, 2) : '',
      endReason: hasLeft ? '03' : '',
      unitType: 'hours',
      scheduledUnits: pick(['40', '40', '37.5', '20']),
      scheduledFullTimeUnits: '40',
      frequency: pick(['monthly', 'biweekly']),
      firstName: pick(FIRST),
      middleName: pick(['', '', 'B.', 'Rae']),
      lastName: pick(LAST),
      suffix: random(8) === 0 ? 'Jr.' : '',
      birthDate: date(1955, 40),
      gender: pick(['Female', 'Male']),
      street: `${1 + random(999)} ${pick(STREETS)}`,
      city: pick(CITIES),
      state: 'AL',
      zip: String(pick([35000, 36000, 2000]) + random(999)),
      phone: `(334) 555-0${100 + random(100)}`,
      salary: `$${20 + random(60)},${100 + random(900)}.${10 + random(90)}`,
    };
  });
}

/** `titles` renames columns, and leaves out those that it gives as null. */
function tableOf(people, titles = {}) {
  const names = ['employer', ...Object.keys(people[0])].filter((name) => titles[name] !== null);
  const rows = people.map((person) => names.map((name) => person[name] ?? 'TXYZ'));
  const all = [names.map((name) => titles[name] ?? name), ...rows];
  return all.map((cells) => `${cells.map((cell) => `"${cell}"`).join(',')}\n`).join('');
}

function textOf(person, name, { point = true, upper = true }) {
  const cell = person[name === 'loaDate' ? 'enrollmentBegin' : name] ?? (name === 'loaStatus' ? '00' : '');
  if (cell === '') return '';
  if (/Date$|^enrollment/.test(name)) return cell.replace(/\b\d\b/g, '0$&').replaceAll('/', '');
  if (/Units$|salary/.test(name))
    return Number(cell.replace(/[$,]/g, ''))
      .toFixed(2)
      .replace('.', point ? '.' : '');
  if (/^(ssn|phone|zip)$/.test(name)) return cell.replace(/\D/g, '').padStart(5, '0');
  const plain = (CODES[cell] ?? cell).normalize('NFKD').replace(/[^ -~]|\./g, '');
  return upper ? plain.toUpperCase() : plain;
}

/** `widths` changes fields, leaves out those of width 0, and adds others after the suffix. */
function enrollmentOf(people, style = {}) {
  const { widths, pad = '0', delimiter = '', lineEnd = '\r\n', version = 'E01' } = style;
  const cell = (person, name, width) => {
    const text = textOf(person, name, style).slice(0, width);
    const fill = name === 'pid' ? '0' : /Units$|salary/.test(name) ? pad : undefined;
    if (text && fill === '0') return text.padStart(width, '0');
    if (delimiter) return text.trimEnd();
    return fill ? text.padStart(width) : text.padEnd(width);
  };
  const fields = Object.entries({ ...USUAL_WIDTHS, ...widths }).filter(([, width]) => width > 0);
  const details = people.map((person) => ['D', ...fields.map(([name, width]) => cell(person, name, width))]);
  return [['H', version, 'TXYZ'], ...details, ['F', 'TXYZ']].map((cells) => cells.join(delimiter)).join(lineEnd);
}

module.exports = { USUAL_WIDTHS, enrollmentOf, staff, tableOf };
