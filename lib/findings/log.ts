import type { Finding, Severity } from './finding.js';

const DEFAULT_KEPT_PER_RULE = 1000;

export interface RuleCount {
  errors: number;
  warnings: number;
  /** How many of these findings the report leaves out. */
  omitted: number;
}

function compareText(a = '', b = ''): number {
  return a < b ? -1 : Number(a > b);
}

function byPlace(a: Finding, b: Finding): number {
  return (
    compareText(a.file, b.file) ||
    (a.line ?? 0) - (b.line ?? 0) ||
    compareText(a.rule, b.rule) ||
    compareText(a.field, b.field) ||
    compareText(a.message, b.message)
  );
}

interface Shelf {
  errors: number;
  warnings: number;
  kept: Finding[];
  /** Once the shelf is full, the last finding that is still on it. */
  cutoff?: Finding;
}

/** Counts all findings and keeps the earliest of each rule by place, so the order of arrival changes nothing. */
export class FindingLog {
  private readonly shelves = new Map<string, Shelf>();
  errors = 0;
  warnings = 0;

  constructor(readonly keptPerRule = DEFAULT_KEPT_PER_RULE) {}

  /** Counts findings that can be left out, since enough of their rule come before them. */
  count(rule: string, severity: Severity, count: number): Shelf {
    let shelf = this.shelves.get(rule);
    if (!shelf) {
      shelf = { errors: 0, warnings: 0, kept: [] };
      this.shelves.set(rule, shelf);
    }
    const counter = severity === 'error' ? 'errors' : 'warnings';
    this[counter] += count;
    shelf[counter] += count;
    return shelf;
  }

  /** Returns false if the finding is certain to be left out. */
  add(finding: Finding): boolean {
    const shelf = this.count(finding.rule, finding.severity, 1);
    if (shelf.cutoff && byPlace(finding, shelf.cutoff) >= 0) return false;
    // A copy: V8 allocates in the old generation at sites whose objects survive, and most findings must die young.
    shelf.kept.push(structuredClone(finding));
    if (shelf.kept.length > this.keptPerRule * 1.25) shelf.cutoff = this.trim(shelf).at(-1);
    return true;
  }

  private trim(shelf: Shelf): Finding[] {
    shelf.kept = shelf.kept.sort(byPlace).slice(0, this.keptPerRule);
    return shelf.kept;
  }

  findings(): Finding[] {
    return [...this.shelves.values()].flatMap((shelf) => this.trim(shelf)).sort(byPlace);
  }

  counts(): Record<string, RuleCount> {
    return Object.fromEntries(
      [...this.shelves]
        .sort(([a], [b]) => compareText(a, b))
        .map(([rule, { errors, warnings }]) => [
          rule,
          { errors, warnings, omitted: Math.max(0, errors + warnings - this.keptPerRule) },
        ]),
    );
  }
}
