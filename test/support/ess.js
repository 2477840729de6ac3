// ESS, CRA and table text built from readable values, without any of the product's code. Everyone here is made up.
const [ANN, BOB, CAL] = ['421550107', '419320214', '023780321'];

const CONFIG = {
  plan: 'TRS',
  frequency: 'monthly',
  schedule: [
    { every: 'month', day: 'last-weekday' },
    { every: '14 days', payDate: '2017-01-13', begin: '2016-12-25' },
  ],
  cra: {
    columns: {
      ssn: '1-9',
      classification: '40-41',
      contribution: '42-50',
      actualUnits: '51-55',
      fullTimeUnits: '56-60',
    },
  },
  groups: { 10: { group: 'TEACH', rate: 7.5 }, 20: { group: 'SUPPORT' } },
  defaults: { positionStatus: 'regular', unitType: 'hours', rateType: 'per-period' },
};

const unsigned = (dollars, width = 10) => Math.abs(dollars).toFixed(2).padStart(width, '0');
const signed = (dollars) => (dollars < 0 ? '-' : '+') + unsigned(dollars);

/** One CRA record with its line end. */
function cra({
  ssn = ANN,
  name = 'ALDER, JUNE',
  classification = '10',
  contribution = '000030000',
  units = '16000',
} = {}) {
  return `${ssn.padEnd(9)}${name.padEnd(30)}${classification}${contribution}${units}16000\r\n`;
}

const DETAIL = {
  ssn: ANN,
  pid: '',
  group: 'TEACH',
  status: '01',
  begin: '09012017',
  end: '09302017',
  summer: '0',
  reason: '00',
  rate: 4000,
  wages: 4000,
  contribution: 300,
  excess: 0,
  unitType: '02',
  units: 160,
  fullTime: 160,
  rsa1: 0,
};

function detail(values = {}) {
  const d = { ...DETAIL, ...values };
  const who = `D${d.group.padEnd(7)}${d.status}${d.ssn.padEnd(9)}${d.pid.padEnd(8)}`;
  const pay = `${unsigned(d.rate)}02${signed(d.wages)}${signed(d.contribution)}${signed(d.excess)}`;
  return `${who}${d.begin}${d.end}${d.summer}${d.reason}${pay}${d.unitType}${unsigned(d.units, 6)}${unsigned(d.fullTime, 6)}${unsigned(d.rsa1)}`;
}

function batch(
  details = [detail()],
  { employer = 'TXYZ', payDate = '09292017', frequency = '04', context = '01' } = {},
) {
  return [`HC01${employer}${payDate}${frequency}${context}`, ...details, `F${employer}${frequency}`].join('\r\n');
}

const essFile = (...batches) => batches.join('\r\n');

const ENROLLED = {
  ssn: ANN,
  pid: '',
  group: 'TEACH',
  status: '01',
  begin: '08012015',
  end: '',
  loaStatus: '00',
  unitType: '02',
  units: '040.00',
  fullTime: '040.00',
  frequency: '04',
  first: 'JUNE',
  middle: '',
  last: 'ALDER',
  suffix: '',
};

/** A width may take in the blank fields that follow, such as the end reason after `end`. */
function enrolled(values = {}) {
  const e = { ...ENROLLED, ...values };
  const fields = [
    ['D', 1],
    [e.group, 7],
    [e.status, 2],
    [e.ssn, 9],
    [e.pid, 8],
    [e.begin, 8],
    [e.end, 10],
    [e.loaDate ?? e.begin, 8],
    [e.loaStatus, 10],
    [e.unitType, 2],
    [e.units, 6],
    [e.fullTime, 6],
    [e.frequency, 28],
    [e.first, 30],
    [e.middle, 30],
    [e.last, 30],
    [e.suffix, 4],
  ];
  return fields.map(([text, width]) => text.padEnd(width)).join('');
}

function enrollmentFile(details = [enrolled()], employer = 'TXYZ') {
  return [`HE01${employer}`, ...details, `F${employer}`].join('\r\n');
}

const table = (...rows) => rows.map((row) => `${row}\n`).join('');

/** The titles of a table that needs no CRA file, and a row of it that gives `detail()`. */
const TITLES = 'Employer,Pay Date,SSN,Classification,Wages,Rate of Pay,Contribution,Actual Units,Full-Time Units';

function row({
  employer = 'TXYZ',
  payDate = '2017-09-29',
  ssn = ANN,
  classification = '10',
  wages = 4000,
  rate = 4000,
  contribution = 300,
  units = 160,
} = {}) {
  return [employer, payDate, ssn, classification, wages, rate, contribution, units, 160].join();
}

module.exports = { ANN, BOB, CAL, CONFIG, TITLES, batch, cra, detail, enrolled, enrollmentFile, essFile, row, table };
