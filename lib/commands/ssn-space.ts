// SSNs numbered without gaps, among those that the SSA may issue or those that share a reason why it does not.
const UNUSED_AREA = 666;
const FIRST_HIGH_AREA = 900;

/** The values that one of an SSN's three parts may have. */
interface Range {
  first: number;
  count: number;
}

const ZERO: Range = { first: 0, count: 1 };
const AREAS: Range = { first: 1, count: FIRST_HIGH_AREA - 2 };
const UNUSED_AREAS: Range = { first: UNUSED_AREA, count: 1 };
const HIGH_AREAS: Range = { first: FIRST_HIGH_AREA, count: 100 };
const GROUPS: Range = { first: 1, count: 99 };
const SERIALS: Range = { first: 1, count: 9_999 };

function ssnAt(index: number, areas: Range, groups: Range, serials: Range): number {
  const prefix = Math.floor(index / serials.count);
  const area = areas.first + Math.floor(prefix / groups.count);
  const gap = areas === AREAS && area >= UNUSED_AREA ? 1 : 0;
  const group = groups.first + (prefix % groups.count);
  const serial = serials.first + (index % serials.count);
  return (area + gap) * 1_000_000 + group * 10_000 + serial;
}

export const ISSUABLE_SSNS = AREAS.count * GROUPS.count * SERIALS.count;

export function issuableSsnAt(index: number): number {
  return ssnAt(index, AREAS, GROUPS, SERIALS);
}

export interface Shuffler {
  /** Takes the numbers below `size` to one another. */
  permute(number: number, size: number): number;
}

/** Another SSN among those with just the faults of this one. */
export function shuffleInClass(ssn: number, shuffler: Shuffler): number {
  const area = Math.floor(ssn / 1_000_000);
  const group = Math.floor(ssn / 10_000) % 100;
  const serial = ssn % 10_000;
  const areas = area === 0 ? ZERO : area === UNUSED_AREA ? UNUSED_AREAS : area < FIRST_HIGH_AREA ? AREAS : HIGH_AREAS;
  const groups = group === 0 ? ZERO : GROUPS;
  const serials = serial === 0 ? ZERO : SERIALS;
  const areaIndex = area - areas.first - (areas === AREAS && area > UNUSED_AREA ? 1 : 0);
  const index = (areaIndex * groups.count + group - groups.first) * serials.count + serial - serials.first;
  return ssnAt(shuffler.permute(index, areas.count * groups.count * serials.count), areas, groups, serials);
}
