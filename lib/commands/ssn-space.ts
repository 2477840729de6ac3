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
const HIGH_AREAS: Range = { first: FIRST_HIGH_AREA, count: 100 };
const GROUPS: Range = { first: 1, count: 99 };
const SERIALS: Range = { first: 1, count: 9_999 };

function ssnAt(index: number, areas: Range, groups: Range, serials: Range): number {
  const prefix = Math.floor(index / serials.count);
  const area = areas.first + Math.floor(prefix / groups.count);
  const gap = areas === AREAS && area >= UNUSED_AREA ? 1 : 0;
  const [group, serial] = [groups.first + (prefix % groups.count), serials.first + (index % serials.count)];
  return (area + gap) * 1_000_000 + group * 10_000 + serial;
}

export const ISSUABLE_SSNS = AREAS.count * GROUPS.count * SERIALS.count;

export function issuableSsnAt(index: number): number {
  return ssnAt(index, AREAS, GROUPS, SERIALS);
}

/** The place of an SSN among those with just its faults. */
export function placeInClass(ssn: number): { index: number; size: number; ssnAt(index: number): number } {
  const [area, group, serial] = [Math.floor(ssn / 1_000_000), Math.floor(ssn / 10_000) % 100, ssn % 10_000];
  const isUnused = area === 0 || area === UNUSED_AREA;
  const areas = isUnused ? { first: area, count: 1 } : area < FIRST_HIGH_AREA ? AREAS : HIGH_AREAS;
  const [groups, serials] = [group === 0 ? ZERO : GROUPS, serial === 0 ? ZERO : SERIALS];
  const areaIndex = area - areas.first - (areas === AREAS && area > UNUSED_AREA ? 1 : 0);
  return {
    index: (areaIndex * groups.count + group - groups.first) * serials.count + serial - serials.first,
    size: areas.count * groups.count * serials.count,
    ssnAt: (index) => ssnAt(index, areas, groups, serials),
  };
}
