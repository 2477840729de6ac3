import type { Finding } from '../findings/finding.js';
import { FindingLog } from '../findings/log.js';
import { Block } from '../records/block.js';
import { addCoverage, newCoverage } from '../records/coverage.js';
import { Sources } from '../records/sources.js';
import { buildReport } from '../report/build-report.js';
import type { Report } from '../report/report.js';
import { Tally } from '../report/tally.js';
import { Settings } from '../settings/config/settings.js';
import { type Context, createContext, type Faults } from '../stages/context.js';
import { Scratch, type ScratchOptions } from '../storage/temp-file.js';
import { Pacer } from './pacer.js';
import type { ReferencesRead } from './side-files.js';
import { type StageOptions, settingsOf } from './stage-options.js';

/** What a context takes besides the options. */
interface ContextParts {
  /** Settings to use again, if they were made from the same options. */
  known?: Settings;
  faults?: Faults;
  onFinding(finding: Finding): void;
}

/**
 * The state that the stages of one pipeline share. The first stage makes it, and the others join it. When one stage
 * is fed by several pipelines, its run adopts theirs, and they all give its report.
 */
export class Run {
  readonly sources = new Sources();
  readonly pacer = new Pacer();
  readonly bytesRead: { done: number; total?: number } = { done: 0, total: undefined };
  /** The Enrollment and history files that a stage has read, for the stages after it. */
  references?: { options: StageOptions; rows?: Promise<ReferencesRead> };
  /** Whether the output has been completed. */
  written = false;
  /** Whether a mapper counts the money that comes in. */
  hasMoneyIn = false;
  private readonly ownLog = new FindingLog();
  readonly coverage = newCoverage();
  private readonly scratches = new Map<string, Scratch>();
  private latest?: { settings: Settings; command: string };
  private tally?: Tally;
  private adoptedBy?: Run;
  private readonly adopted: Run[] = [];
  /** Its own, and those of the runs that it has adopted, whose stages may still add to them. */
  private readonly coverages = [this.coverage];
  /** How many stages have joined and not yet ended. */
  private working = 0;
  private failure?: Error;
  private readonly waiting: (() => void)[] = [];

  private get root(): Run {
    return this.adoptedBy?.root ?? this;
  }

  get log(): FindingLog {
    return this.root.ownLog;
  }

  contextFor(options: StageOptions, { known = this.latest?.settings, faults, onFinding }: ContextParts): Context {
    const settings = settingsOf(options, known);
    if (!options.wiring?.reportTo) this.latest = { settings, command: options.mode ?? 'convert' };
    if (options.maxFindings !== undefined) this.log.keptPerRule = options.maxFindings;
    const shared = {
      settings,
      sources: this.sources,
      scratch: this.scratchFor(options),
      faults,
      coverage: this.coverage,
    };
    return createContext(shared, { isWriting: options.mode !== 'check', onFinding });
  }

  scratchFor({ tempDir, sortMemory }: ScratchOptions): Scratch {
    const key = `${sortMemory} ${tempDir}`;
    const scratch = this.scratches.get(key) ?? new Scratch({ tempDir, sortMemory });
    this.scratches.set(key, scratch);
    return scratch;
  }

  /** Stages start in the order of the pipeline, so the report has the totals of the last one that counts. */
  newTally(settings: Settings): Tally {
    this.tally = new Tally(settings);
    return this.tally;
  }

  /** Makes another run a part of this one, and returns its items as this run would have made them. */
  adopt<Item>(other: Run, items: readonly Item[]): (Item | Block)[] {
    const [root, theirs] = [this.root, other.root];
    if (theirs !== root) {
      root.ownLog.merge(theirs.ownLog);
      root.coverages.push(...theirs.coverages);
      root.working += theirs.working;
      root.failure ??= theirs.failure;
      theirs.adoptedBy = root;
      root.adopted.push(theirs, ...theirs.adopted);
      theirs.wake();
    }
    const [codeBook, theirCodes] = [this, other].map(({ latest }) => latest?.settings.spec.codeBook);
    if (codeBook && theirCodes) codeBook.learnAll(theirCodes);
    return items.map((item) => (item instanceof Block ? this.sources.adopt(item, other.sources) : item));
  }

  join(): this {
    this.root.working++;
    return this;
  }

  leave(failure?: Error): void {
    const { root } = this;
    root.failure ??= failure;
    root.working--;
    if (root.working > 0 && !root.failure) return;
    root.wake();
    if (root.working > 0) return;
    for (const run of [root, ...root.adopted.splice(0)]) {
      for (const scratch of run.scratches.values()) scratch.close();
      run.scratches.clear();
      if (run.references) run.references.rows = undefined;
    }
  }

  private wake(): void {
    for (const resume of this.waiting.splice(0)) resume();
  }

  /** Waits until every stage has ended. The pause lets a stage join that the last envelope has yet to reach. */
  async finalReport(stage: { ownTally?: Tally }): Promise<Report> {
    for (;;) {
      await new Promise((resume) => setImmediate(resume));
      const { root } = this;
      if (root.failure) throw root.failure;
      if (root.working === 0) return root.report(undefined, stage.ownTally);
      await new Promise<void>((resume) => root.waiting.push(resume));
    }
  }

  /** What is known so far. */
  report(command = this.latest?.command ?? 'convert', tally = this.tally): Report {
    const { log, written, hasMoneyIn } = this;
    const settings = this.latest?.settings ?? new Settings({});
    const { spec } = settings;
    const coverage = newCoverage();
    for (const each of this.coverages) addCoverage(coverage, each);
    const sources = this.sources.list;
    return buildReport({
      command,
      spec,
      log,
      tally: tally ?? new Tally(settings),
      written,
      hasMoneyIn,
      sources,
      coverage,
    });
  }
}
