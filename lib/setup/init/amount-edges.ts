import type { Span } from '../../settings/documents/scalars.js';
import { shareOf } from '../../values/counts.js';

interface Edge {
  span: Span;
  column: number;
  pattern: RegExp;
  isUsed: boolean;
}

/**
 * The columns are guessed from a sample, which may miss a file's one refund or large amount. If its sign or first digit
 * lay outside the guessed columns, it would be misread without an error. So the blank columns beside each amount are
 * watched in every record.
 */
export class AmountEdges {
  private readonly edges: Edge[] = [];

  constructor(columns: ReadonlyMap<string, Span>, sample: readonly string[]) {
    const isSpare = (column: number): boolean =>
      column >= 0 &&
      ![...columns.values()].some(({ start, end }) => start <= column && column < end) &&
      !this.edges.some((edge) => edge.column === column) &&
      shareOf(sample, (record) => /^[-+ ]?$/.test(record[column] ?? '')) >= 0.6;
    for (const span of ['contribution', 'wages'].flatMap((field) => columns.get(field) ?? [])) {
      if (isSpare(span.start - 1)) this.edges.push({ span, column: span.start - 1, pattern: /^[-+\d]/, isUsed: false });
      if (isSpare(span.end)) this.edges.push({ span, column: span.end, pattern: /^[-+]/, isUsed: false });
    }
  }

  watch(record: string): void {
    for (const edge of this.edges) edge.isUsed ||= edge.pattern.test(record[edge.column] ?? '');
  }

  /** Widens the columns to take in what was seen. */
  widen(): void {
    for (const { span, column } of this.edges.filter(({ isUsed }) => isUsed)) {
      span.start = Math.min(span.start, column);
      span.end = Math.max(span.end, column + 1);
    }
  }
}
