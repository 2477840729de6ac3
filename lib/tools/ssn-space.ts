// The SSNs that the SSA may issue, numbered without gaps.
const SERIALS = 9_999;
const GROUPS = 99;
const AREAS = 898;
const UNUSED_AREA = 666;

export const ISSUABLE_SSNS = AREAS * GROUPS * SERIALS;

export function issuableSsnAt(index: number): number {
  const prefix = Math.floor(index / SERIALS);
  const area = Math.floor(prefix / GROUPS) + 1;
  return (area < UNUSED_AREA ? area : area + 1) * 1_000_000 + ((prefix % GROUPS) + 1) * 10_000 + (index % SERIALS) + 1;
}
