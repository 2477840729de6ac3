// Picks the placements that fill the record with the highest score, with the base layout's fields in their order.

import type { Grid } from './grid.js';
import { COST, mayBeAbsent, type Placement } from './placements.js';
import type { StaffColumn } from './staff-columns.js';

/** So that text takes the spaces after it before unexplained columns do. */
const COST_OF_A_COLUMN = 0.001;
const ROUNDING = 1e-9;

/** The best way found to fill the record up to some column. */
interface Path {
  end: number;
  score: number;
  /** Without one, the last columns are filler or unexplained. */
  last?: Placement;
  before?: Path;
}

/** The score of filler or unexplained text, or undefined if these columns can be neither. */
function scoreOfLeftover(start: number, end: number, grid: Grid): number | undefined {
  if (!grid.allows(start, end)) return undefined;
  if (grid.isBlank(start, end)) return -COST.filler;
  return grid.cellEnds || !grid.isBlank(start) ? -COST.unexplained - (end - start) * COST_OF_A_COLUMN : undefined;
}

function bestPath(
  placements: readonly Placement[],
  slots: readonly StaffColumn[],
  moved: ReadonlySet<StaffColumn>,
  grid: Grid,
): Placement[] | StaffColumn {
  const startingAt = Array.from({ length: grid.length + 1 }, (): Placement[] => []);
  for (const placement of placements) startingAt[placement.start].push(placement);
  // By the number of slots that have been passed, and then by the column reached.
  const paths = Array.from({ length: slots.length + 1 }, () => startingAt.map((): Path | undefined => undefined));
  const extend = (before: Path | undefined, passed: number, end: number, gain: number, last?: Placement): void => {
    const best = paths[passed][end];
    if (before && (!best || before.score + gain > best.score + ROUNDING))
      paths[passed][end] = { end, score: before.score + gain, before, last };
  };
  paths[0][1] = { end: 1, score: 0, before: undefined, last: undefined };
  for (let start = 1; start <= grid.length; start++) {
    for (const [passed, slot] of slots.entries())
      if (mayBeAbsent(slot) || moved.has(slot)) extend(paths[passed][start], passed + 1, start, -COST.absent);
    const anywhere = (end: number, gain: number, last?: Placement): void => {
      for (let passed = 0; passed <= slots.length; passed++)
        extend(paths[passed][start], passed, end, last && passed < slots.length ? gain - COST.early : gain, last);
    };
    for (const placement of startingAt[start]) {
      const { slot, end, score } = placement;
      if (slot) extend(paths[slot.index][start], slot.index + 1, end, score, placement);
      else anywhere(end, score, placement);
    }
    for (let end = start + 1; end <= grid.length; end++) {
      const score = scoreOfLeftover(start, end, grid);
      if (score !== undefined) anywhere(end, score);
    }
  }
  const whole = paths[slots.length][grid.length];
  if (!whole) return slots[paths.findLastIndex((reached) => reached.some(Boolean))];
  const chosen: Placement[] = [];
  for (let path = whole; path.before; path = path.before) {
    const [start, end] = [path.before.end, path.end];
    const type = grid.isBlank(start, end) ? 'filler' : 'text';
    if (end > start) chosen.unshift(path.last ?? { start, end, type, style: {}, score: 0 });
  }
  return chosen;
}

const uses = ({ slot, from, isCopy }: Placement, column: StaffColumn): boolean =>
  slot === column || (from === column && !isCopy);

/** The fields of the record in their order, or else the field of the base layout that fits nowhere. */
export function arrange(all: Placement[], columns: readonly StaffColumn[], grid: Grid): Placement[] | StaffColumn {
  const slots = columns.filter(({ field }) => field);
  // These may leave their place in the order, because the evidence puts them elsewhere too.
  const moved = new Set(all.flatMap(({ slot, from, isCopy }) => (!slot && from?.field && !isCopy ? [from] : [])));
  // A column fills one field. While the best path breaks that, it is searched again without the weaker place.
  for (let placements = all; ; ) {
    const chosen = bestPath(placements, slots, moved, grid);
    if (!Array.isArray(chosen)) return chosen;
    const usesOf = (column: StaffColumn): Placement[] => chosen.filter((each) => uses(each, column));
    const twice = columns.find((column) => usesOf(column).length > 1);
    const lost = slots.find((slot) => !mayBeAbsent(slot) && usesOf(slot).length === 0);
    if (twice) {
      const [best] = usesOf(twice).sort((a, b) => b.score - a.score);
      const middle = (best.start + best.end) >> 1;
      placements = placements.filter((each) => !uses(each, twice) || (each.start <= middle && each.end > middle));
    } else if (lost) moved.delete(lost);
    else return chosen;
  }
}
