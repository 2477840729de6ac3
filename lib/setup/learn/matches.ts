// Finds the columns of the record in which most people have their own cell of one column of the table.

import type { Span } from '../../settings/documents/scalars.js';
import { LEAST_WIDTH } from '../../settings/spec/layout.js';
import { Counts } from '../../values/counts.js';
import type { Grid, Pair } from './grid.js';
import { cellOf, hasShape, type Spelling } from './spellings.js';

export const WIDEST_FIELD = 80;
/** What a text loses for each cell that looks like two fields. It is more than unexplained columns cost. */
const ODD_CELL_COST = 8;

/** A word may be cut to its initial, but the first digits of a number are found by chance. A ZIP+4 may be cut to five. */
const SHORTEST_CUT_NUMBER = 5;

export interface Match extends Span, Omit<Spelling, 'texts'> {
  /** Roughly the number of characters that agree. A value that people share counts for less each time. */
  evidence: number;
  /** How many different values agree. */
  values: number;
  /** The evidence of the one value that gives most. */
  longest: number;
  /** Whether someone's cell differs. */
  hasExceptions: boolean;
}

const significant = (text: string): number => text.replace(/[^a-z0-9]/gi, '').replace(/^0+(?=.)/, '').length;

/** `weights` are the evidence that each person's whole text would give. */
function matchAt(
  span: Span,
  spelling: Spelling,
  weights: readonly number[],
  sample: readonly Pair[],
): Match | undefined {
  const { type, style, texts } = spelling;
  const width = span.end - span.start;
  const agreeing = new Counts<string>();
  let [evidence, longest, agree, differ, odd, cut] = [0, 0, 0, 0, 0, 0];
  for (let index = 0; index < sample.length; index++) {
    const { row, person } = sample[index];
    const text = texts[index];
    const found = row.slice(span.start, span.end);
    if (found !== cellOf(text, style, width)) {
      odd += Number(!hasShape(found, type, style));
      if (odd > 0 && type !== 'text') return undefined;
      // Some programs write zeros for a blank.
      differ += Number(person !== undefined && !(text === '' && /^[0. ]+$/.test(found)));
    } else if (text !== '') {
      agree++;
      cut += Number(text.length > width);
      agreeing.add(found);
      longest = Math.max(longest, Math.min(width, weights[index]));
      evidence += Math.min(width, weights[index]) / agreeing.of(found);
    }
  }
  if (agree === 0 || agree < differ || (style.cut && cut === 0)) return undefined;
  evidence = evidence * (agree / (agree + differ)) ** 2 - odd * ODD_CELL_COST;
  return {
    start: span.start,
    end: span.end,
    type,
    style,
    evidence,
    longest,
    values: agreeing.ranked.length,
    hasExceptions: differ > 0,
  };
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

/** `cells` are the table's own, so that a spelling gains nothing from the zeros that it adds. */
export function matchesOf(spelling: Spelling, cells: readonly string[], sample: readonly Pair[], grid: Grid): Match[] {
  const { type, style, texts } = spelling;
  const lengths = texts.filter(Boolean).map(({ length }) => length);
  const longest = Math.max(...lengths);
  const shortestCut = texts.some((text) => /^[\d(+]/.test(text)) ? SHORTEST_CUT_NUMBER : 1;
  const least = Math.max(LEAST_WIDTH[type] ?? 1, style.cut ? shortestCut : Math.min(...lengths));
  const most = Math.min(WIDEST_FIELD, style.cut ? longest - 1 : type === 'text' ? WIDEST_FIELD : longest + 16);
  const matches: Match[] = [];
  const anchors = anchorsOf(spelling, sample);
  const weights =
    anchors.length > 0 ? texts.map((text, row) => Math.min(significant(text), significant(cells[row]))) : [];
  for (const anchor of anchors) {
    for (let width = least; width <= most; width++) {
      const start = style.align === 'right' ? anchor - width : anchor;
      const span = { start, end: start + width };
      if (!grid.allows(start, span.end)) continue;
      const match = matchAt(span, spelling, weights, sample);
      if (match) matches.push(match);
      else if (width > longest) break;
    }
  }
  return matches;
}
