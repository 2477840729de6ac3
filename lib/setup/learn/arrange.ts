// Picks the placements that fill the record with the highest score, with the base layout's fields in their order.

import type { Grid } from './grid.js';
import { COST, mayBeAbsent, type Placement } from './placements.js';
import type { StaffColumn } from './staff-columns.js';

/** So that text takes the spaces after it before unexplained columns do. */
const COST_OF_A_COLUMN = 0.001;

/** The best way found to fill the record up to some column. */
interface Path {
  score: number;
  last?: Placement;
  before?: Path;
}

/** Filler and unexplained text that could start at a column. */
function leftoversAt(start: number, grid: Grid): Placement[] {
  const leftovers: Placement[] = [];
  for (let end = start + 1; end <= grid.length; end++) {
    if (!grid.allows({ start, end })) continue;
    const span = { start, end, style: {} };
    if (grid.isBlank(start, end)) leftovers.push({ ...span, type: 'filler', score: -COST.filler });
    else if (grid.cellEnds || !grid.isBlank(start))
      leftovers.push({ ...span, type: 'text', score: -COST.unexplained - (end - start) * COST_OF_A_COLUMN });
  }
  return leftovers;
}

function bestPath(
  placements: readonly Placement[],
  slots: readonly StaffColumn[],
  moved: (slot: StaffColumn) => boolean,
  grid: Grid,
): Placement[] | StaffColumn {
  const startingAt = Array.from({ length: grid.length + 1 }, (): Placement[] => []);
  for (const placement of placements) startingAt[placement.start].push(placement);
  // By the number of slots that have been passed, and then by the column reached.
  const paths = Array.from({ length: slots.length + 1 }, (): (Path | undefined)[] => []);
  const offer = (passed: number, end: number, score: number, before: Path, last?: Placement): void => {
    if (score > (paths[passed][end]?.score ?? Number.NEGATIVE_INFINITY) + 1e-9)
      paths[passed][end] = { score, before, last };
  };
  paths[0][1] = { score: 0 };
  for (let start = 1; start <= grid.length; start++) {
    const next = [...startingAt[start], ...leftoversAt(start, grid)];
    for (let passed = 0; passed <= slots.length; passed++) {
      const [path, slot] = [paths[passed][start], slots.at(passed)];
      if (!path) continue;
      if (slot && (mayBeAbsent(slot) || moved(slot))) offer(passed + 1, start, path.score - COST.absent, path);
      for (const each of next)
        if (!each.slot || each.slot === slot)
          offer(each.slot ? passed + 1 : passed, each.end, path.score + each.score, path, each);
    }
  }
  const whole = paths[slots.length][grid.length];
  if (!whole) return slots[paths.findLastIndex((reached) => reached.length > 0)];
  const chosen: Placement[] = [];
  for (let path: Path | undefined = whole; path; path = path.before) if (path.last) chosen.unshift(path.last);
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
    const chosen = bestPath(placements, slots, (slot) => moved.has(slot), grid);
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
