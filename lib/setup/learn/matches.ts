// Finds the columns of the record in which most people have their own cell of one column of the table.

import type { Span } from '../../settings/documents/scalars.js';
import { LEAST_WIDTH } from '../../settings/spec/layout.js';
import { Counts } from '../../values/counts.js';
import type { Grid, Pair } from './grid.js';
import { cellOf, hasShape, type Spelling } from './spellings.js';

export const WIDEST_FIELD = 80;
/** What a text loses for each cell that looks like two fields. It is more than unexplained columns cost. */
const ODD_CELL_COST = 8;

export interface Match extends Span, Omit<Spelling, 'texts'> {
  /** Roughly the number of characters that agree. A value that people share counts for less each time. */
  evidence: number;
  /** How many different values agree. */
  values: number;
  /** Whether someone's cell differs. */
  hasExceptions: boolean;
}

const significant = (text: string): number => text.replace(/[^a-z0-9]/gi, '').replace(/^0+(?=.)/, '').length;

/** `cells` are the table's own, so that a spelling gains nothing from the zeros that it adds. */
function matchAt(span: Span, spelling: Spelling, cells: readonly string[], sample: readonly Pair[]): Match | undefined {
  const { type, style, texts } = spelling;
  const width = span.end - span.start;
  const agreeing = new Counts<string>();
  let [evidence, agree, differ, odd, cut] = [0, 0, 0, 0, 0];
  for (const [index, { row, person }] of sample.entries()) {
    const [text, found] = [texts[index], row.slice(span.start, span.end)];
    if (found !== cellOf(text, style, width)) {
      odd += Number(!hasShape(found, type, style));
      if (odd > 0 && type !== 'text') return undefined;
      // Some programs write zeros for a blank.
      differ += Number(person !== undefined && !(text === '' && /^[0. ]+$/.test(found)));
    } else if (text !== '') {
      agree++;
      cut += Number(text.length > width);
      agreeing.add(found);
      evidence += Math.min(significant(found), significant(cells[index])) / agreeing.of(found);
    }
  }
  if (agree === 0 || agree < differ || (style.cut && cut === 0)) return undefined;
  evidence = evidence * (agree / (agree + differ)) ** 2 - odd * ODD_CELL_COST;
  return { ...span, type, style, evidence, values: agreeing.ranked.length, hasExceptions: differ > 0 };
}

/** The columns at which half the people's texts start, or end if they keep to the right. */
function anchorsOf({ style, texts }: Spelling, sample: readonly Pair[]): number[] {
  const anchors = new Counts<number>();
  let filled = 0;
  for (const [index, { row }] of sample.entries()) {
    const text = style.cut ? texts[index].slice(0, 1) : texts[index];
    if (text === '') continue;
    filled++;
    for (let at = row.indexOf(text, 1); at >= 0; at = row.indexOf(text, at + 1))
      anchors.add(style.align === 'right' ? at + text.length : at);
  }
  return anchors.ranked.filter((anchor) => 2 * anchors.of(anchor) >= filled);
}

export function matchesOf(spelling: Spelling, cells: readonly string[], sample: readonly Pair[], grid: Grid): Match[] {
  const { type, style, texts } = spelling;
  const lengths = texts.filter(Boolean).map(({ length }) => length);
  const longest = Math.max(...lengths);
  const least = Math.max(LEAST_WIDTH[type] ?? 1, style.cut ? 1 : Math.min(...lengths));
  const most = Math.min(WIDEST_FIELD, style.cut ? longest - 1 : type === 'text' ? WIDEST_FIELD : longest + 16);
  const matches: Match[] = [];
  for (const anchor of anchorsOf(spelling, sample)) {
    for (let width = least; width <= most; width++) {
      const start = style.align === 'right' ? anchor - width : anchor;
      const span = { start, end: start + width };
      if (!grid.allows(span)) continue;
      const match = matchAt(span, spelling, cells, sample);
      if (match) matches.push(match);
      else if (width > longest) break;
    }
  }
  return matches;
}
