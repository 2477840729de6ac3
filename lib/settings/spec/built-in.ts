// What we know of RSA's formats, and what we assume. docs/formats.md gives the sources.
// A field's mark is that of its columns: it is confirmed only where an RSA document fixes them.
import type { FieldData, Mark, RateData, SpecData } from './schema.js';

const confirmed = 'confirmed';
const assumed = 'assumed';

const required = (columns: string, mark: Mark = assumed): FieldData => ({ columns, required: true, mark });
const optional = (columns: string, mark: Mark = assumed): FieldData => ({ columns, required: false, mark });
const code = (value: string, mark: Mark = assumed): { code: string; mark: Mark } => ({ code: value, mark });
const limit = (dollars: number, mark: Mark = assumed): { dollars: number; mark: Mark } => ({ dollars, mark });

const recordType = required('1', confirmed);
const member = {
  recordType,
  group: required('2-8'),
  positionStatus: required('9-10'),
  ssn: optional('11-19', confirmed),
  pid: optional('20-27'),
};

const rates: RateData[] = [
  { plan: 'ERS', members: 'Tier 1, and local employers without Act 2011-676', percent: [5, 6], mark: confirmed },
  { plan: 'ERS', members: 'Tier 1', percent: [7.25], from: '2011-10-01', until: '2012-09-30', mark: confirmed },
  { plan: 'ERS', members: 'Tier 1 FLC', percent: [8.25], from: '2011-10-01', until: '2012-09-30', mark: assumed },
  { plan: 'ERS', members: 'Tier 1', percent: [7.5, 8.5], from: '2012-10-01', mark: confirmed },
  { plan: 'ERS', members: 'Tier 2', percent: [6, 7], from: '2013-01-01', mark: confirmed },
  { plan: 'ERS', members: 'State police', percent: [10], mark: confirmed },
  { plan: 'TRS', members: 'Tier 1', percent: [5, 6], until: '2011-09-30', mark: assumed },
  { plan: 'TRS', members: 'Tier 1', percent: [7.25, 8.25], from: '2011-10-01', until: '2012-09-30', mark: assumed },
  { plan: 'TRS', members: 'Tier 1', percent: [7.5, 8.5], from: '2012-10-01', mark: confirmed },
  { plan: 'TRS', members: 'Tier 2', percent: [6, 7], from: '2013-01-01', until: '2021-10-31', mark: confirmed },
  { plan: 'TRS', members: 'Tier 2', percent: [6.2, 7.2], from: '2021-10-01', mark: confirmed },
  { plan: 'JRF', percent: [6], until: '2011-09-30', mark: confirmed },
  { plan: 'JRF', percent: [8.25], from: '2011-10-01', until: '2012-09-30', mark: confirmed },
  { plan: 'JRF', percent: [8.5], from: '2012-10-01', mark: confirmed },
];

export const BUILT_IN = {
  format: {
    lineEnd: { value: 'crlf', mark: assumed },
    delimiter: { value: null, mark: assumed },
    decimals: { value: 'explicit', mark: assumed },
    pad: { value: 'zero', mark: assumed },
    align: { value: 'left', mark: assumed },
    increase: { value: '+', mark: assumed },
    decrease: { value: '-', mark: assumed },
  },
  contribution: {
    formatVersion: { value: 'C01', mark: confirmed },
    header: {
      recordType,
      formatVersion: required('2-4'),
      employer: required('5-8'),
      payDate: required('9-16'),
      frequency: required('17-18'),
      context: required('19-20'),
    },
    detail: {
      ...member,
      periodBegin: required('28-35'),
      periodEnd: required('36-43'),
      summer: required('44'),
      reason: required('45-46'),
      rateOfPay: required('47-56'),
      rateType: required('57-58'),
      wagesSign: required('59'),
      wages: required('60-69'),
      contributionSign: required('70'),
      contribution: required('71-80'),
      excessWagesSign: required('81'),
      excessWages: required('82-91'),
      unitType: required('92-93'),
      actualUnits: required('94-99'),
      fullTimeUnits: required('100-105'),
      rsa1: required('106-115'),
    },
    footer: { recordType, employer: required('2-5'), frequency: required('6-7') },
  },
  enrollment: {
    formatVersion: { value: 'E01', mark: assumed },
    header: { recordType, formatVersion: required('2-4'), employer: required('5-8') },
    detail: {
      ...member,
      enrollmentBegin: required('28-35'),
      enrollmentEnd: optional('36-43'),
      endReason: optional('44-45'),
      loaDate: required('46-53'),
      loaStatus: required('54-55'),
      scheduleDate: optional('56-63'),
      unitType: required('64-65'),
      scheduledUnits: required('66-71'),
      scheduledFullTimeUnits: required('72-77'),
      frequency: required('78-79'),
      monthsPaid: optional('80-81'),
      tier: optional('82-88'),
      annualUnits: optional('89-95'),
      location: optional('96-105'),
      firstName: required('106-135'),
      middleName: optional('136-165'),
      lastName: required('166-195'),
      suffix: optional('196-199'),
    },
    footer: { recordType, employer: required('2-5') },
  },
  codes: {
    positionStatus: {
      regular: code('01', confirmed),
      seasonal: code('03', confirmed),
      temporary: code('04', confirmed),
      adjunct: code('05', confirmed),
      substitute: code('06', confirmed),
    },
    unitType: { days: code('00'), hours: code('02', confirmed) },
    loaStatus: { none: code('00', confirmed) },
    frequency: { weekly: code('01'), biweekly: code('02'), semimonthly: code('03'), monthly: code('04') },
    context: { scheduled: code('01'), unscheduled: code('02') },
    reason: {
      regular: code('00'),
      overtime: code('01'),
      'lump-sum': code('02'),
      retroactive: code('03'),
      'non-pensionable-overtime': code('98'),
      'non-pensionable': code('99'),
    },
    rateType: { hourly: code('00'), daily: code('01'), 'per-period': code('02'), yearly: code('03') },
  },
  rates,
  irsLimits: {
    2016: limit(265_000),
    2017: limit(265_000, confirmed),
    2018: limit(270_000, confirmed),
    2019: limit(275_000),
    2020: limit(280_000),
    2021: limit(285_000),
    2022: limit(290_000),
    2023: limit(305_000),
    2024: limit(330_000),
    2025: limit(345_000),
    2026: limit(350_000),
    2027: limit(360_000),
  },
  // RSA's fiscal year is confirmed; that TRS counts the IRS limit by it is not.
  fiscalYear: { firstMonth: 10, mark: assumed },
  // Act 2012-302 took effect in May 2012. The day is assumed, as are the cap's year and how base pay is worked out.
  overtimeCap: {
    tier1: { percent: 120, mark: confirmed },
    tier2: { percent: 125, mark: confirmed },
    from: { date: '2012-05-01', mark: assumed },
    year: { firstMonth: 10, mark: assumed },
    basePay: { hoursPerYear: 2080, daysPerYear: 260, mark: assumed },
  },
} as const satisfies SpecData;
