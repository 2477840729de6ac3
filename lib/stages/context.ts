import type { Finding } from '../findings/finding.js';
import type { Coverage } from '../records/coverage.js';
import type { Sources } from '../records/sources.js';
import type { Settings } from '../settings/config/settings.js';
import type { Spec } from '../settings/spec/spec.js';
import type { Scratch } from '../storage/temp-file.js';
import { Reporter, type ReporterOptions } from './reporter.js';

/** What has gone wrong up to some point of the input. Each stage has its own, and passes it on with its rows. */
export interface Faults {
  /** Nothing is written after it, except the clean batches under `keepGoing`. */
  firstError?: Finding;
  /** True once an input other than a payroll could not be read whole, so that any member's record may be missing. */
  hasLostInput: boolean;
}

export const noFaults = (): Faults => ({ firstError: undefined, hasLostInput: false });

export function addsToFaults(faults: Readonly<Faults>, more: Readonly<Faults>): boolean {
  return (!faults.firstError && more.firstError !== undefined) || (!faults.hasLostInput && more.hasLostInput);
}

export function addFaults(faults: Faults, more: Readonly<Faults>): void {
  faults.firstError ??= more.firstError;
  faults.hasLostInput ||= more.hasLostInput;
}

/** All that the code of a stage is handed. It reaches the disk only through `scratch`. */
export interface Context {
  readonly settings: Settings;
  readonly spec: Spec;
  readonly sources: Sources;
  readonly scratch: Scratch;
  readonly faults: Faults;
  readonly findings: Reporter;
  readonly coverage: Coverage;
}

export function createContext(
  shared: Pick<Context, 'settings' | 'sources' | 'scratch' | 'coverage'> & Partial<Pick<Context, 'faults'>>,
  reporting: ReporterOptions,
): Context {
  const { settings, sources, scratch, coverage, faults = noFaults() } = shared;
  const onFinding = (finding: Finding): void => {
    if (finding.severity === 'error') faults.firstError ??= finding;
    reporting.onFinding(finding);
  };
  const findings = new Reporter(settings, sources, { ...reporting, onFinding });
  return { settings, spec: settings.spec, sources, scratch, faults, findings, coverage };
}
