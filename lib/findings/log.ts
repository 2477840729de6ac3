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

interface RuleLog {
  errors: number;
  warnings: number;
  kept: Finding[];
  /** Once enough are kept, the last of them. A finding that comes after it is left out. */
  cutoff?: Finding;
}

/** Counts all findings and keeps the earliest of each rule by place, so the order of arrival changes nothing. */
export class FindingLog {
  private readonly byRule = new Map<string, RuleLog>();
  errors = 0;
  warnings = 0;

  constructor(public keptPerRule = DEFAULT_KEPT_PER_RULE) {}

  /** Counts findings that can be left out, since enough of their rule come before them. */
  count(rule: string, severity: Severity, count: number): RuleLog {
    let ofRule = this.byRule.get(rule);
    if (!ofRule) {
      ofRule = { errors: 0, warnings: 0, kept: [] };
      this.byRule.set(rule, ofRule);
    }
    const counter = severity === 'error' ? 'errors' : 'warnings';
    this[counter] += count;
    ofRule[counter] += count;
    return ofRule;
  }

  /** Returns false if the finding is certain to be left out. */
  add(finding: Finding): boolean {
    const ofRule = this.count(finding.rule, finding.severity, 1);
    if (ofRule.cutoff && byPlace(finding, ofRule.cutoff) >= 0) return false;
    // If the originals were kept, V8 would allocate all findings in its old generation, and memory would grow.
    ofRule.kept.push(structuredClone(finding));
    if (ofRule.kept.length > this.keptPerRule * 1.25) ofRule.cutoff = this.trim(ofRule).at(-1);
    return true;
  }

  /** Takes over the findings of another log. */
  merge(other: FindingLog): void {
    for (const [rule, { errors, warnings, kept }] of other.byRule) {
      const keptErrors = kept.filter(({ severity }) => severity === 'error').length;
      this.count(rule, 'error', errors - keptErrors);
      this.count(rule, 'warning', warnings - (kept.length - keptErrors));
      for (const finding of kept) this.add(finding);
    }
  }

  private trim(ofRule: RuleLog): Finding[] {
    ofRule.kept = ofRule.kept.sort(byPlace).slice(0, this.keptPerRule);
    return ofRule.kept;
  }

  findings(): Finding[] {
    return [...this.byRule.values()].flatMap((ofRule) => this.trim(ofRule)).sort(byPlace);
  }

  counts(): Record<string, RuleCount> {
    const counts = [...this.byRule].map(([rule, { errors, warnings }]): [string, RuleCount] => [
      rule,
      { errors, warnings, omitted: Math.max(0, errors + warnings - this.keptPerRule) },
    ]);
    return Object.fromEntries(counts.sort(([a], [b]) => compareText(a, b)));
  }
}
