// The worker's side: it maps, checks and encodes whole employers with the steps that the stages run.

import { parentPort, workerData } from 'node:worker_threads';
import type { Finding } from '../../findings/finding.js';
import { FindingLog } from '../../findings/log.js';
import { Arena } from '../../records/arena.js';
import { Block } from '../../records/block.js';
import { newCoverage } from '../../records/coverage.js';
import { addMoney } from '../../records/money.js';
import { Sources } from '../../records/sources.js';
import { BatchAdder } from '../../report/tally.js';
import { Settings } from '../../settings/config/settings.js';
import { Checker } from '../../stages/check/checker.js';
import { addFaults, type Context, createContext, noFaults } from '../../stages/context.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { Encoder } from '../../stages/encode/encoder.js';
import { MAPPERS, type Mapper } from '../../stages/map/mapper.js';
import type { ByEmployer, References } from '../../stages/shared/references.js';
import { Pause } from '../../stages/step.js';
import { Scratch } from '../../storage/temp-file.js';
import { type Outcome, type Packet, type Setup, type Task, unpack } from './messages.js';

/** An arena of this size serves an employer of some 20,000 rows. */
const ARENA_BYTES = 4 * 2 ** 20;

const emptyOutcome = (): Omit<Outcome, 'coverage'> => ({
  findings: { map: [], check: [] },
  unsent: { error: new Map(), warning: new Map() },
  pieces: [],
  batches: [],
  moneyIn: {},
  members: 0,
});

class TaskRunner {
  private readonly context: Context;
  private readonly mapper?: Mapper;
  private readonly checker: Checker;
  private readonly encoder: Encoder;
  private readonly adder: BatchAdder;
  private readonly arena = new Arena(new ArrayBuffer(ARENA_BYTES));
  private readonly log?: FindingLog;
  private readonly references: References = { history: this.ofTask('history') };
  private readonly sourceUpdates: Packet['sourceUpdates'] = [];
  private updatesApplied = 0;
  private task?: Task;
  private output?: Arena;
  private outcome = emptyOutcome();

  constructor({ settings, scratch, writes, keptPerRule }: Setup) {
    const { references } = this;
    const shared = {
      settings: new Settings(settings),
      sources: new Sources(),
      scratch: new Scratch(scratch),
      coverage: newCoverage(),
    };
    const [faults, isWriting] = [noFaults(), writes !== undefined];
    const contextOf = (stage: 'map' | 'check'): Context =>
      createContext({ ...shared, faults }, { isWriting, onFinding: (finding) => this.note(stage, finding) });
    this.log = keptPerRule === undefined ? undefined : new FindingLog(keptPerRule);
    this.context = contextOf('check');
    this.mapper = writes && new MAPPERS[writes](contextOf('map'), references);
    this.checker = new Checker(this.context, { references });
    this.encoder = new Encoder(this.context, { allocate: (size) => this.allocate(size) });
    this.adder = new BatchAdder(this.context.settings, (sums) => this.outcome.batches.push(sums));
  }

  private ofTask(name: 'enrollment' | 'history'): ByEmployer {
    return { rowsOf: () => unpack(this.task?.[name]), lengthOf: () => this.task?.[name]?.length ?? 0 };
  }

  private note(stage: 'map' | 'check', finding: Finding): void {
    const { findings, unsent } = this.outcome;
    const { rule, severity } = finding;
    if (this.log?.add(finding) ?? true) findings[stage].push(finding);
    else unsent[severity].set(rule, (unsent[severity].get(rule) ?? 0) + 1);
  }

  private allocate(size: number): Buffer {
    const start = this.output?.claim(size) ?? -1;
    return this.output && start >= 0 ? Buffer.from(this.output.memory, start, size) : Buffer.allocUnsafeSlow(size);
  }

  run({ tasks, output, sourceUpdates, longCodes }: Packet): Outcome {
    const { faults, sources, spec, coverage } = this.context;

    this.outcome = emptyOutcome();
    this.output = new Arena(output);
    Object.assign(coverage, newCoverage());
    for (const update of sourceUpdates) this.sourceUpdates.push(update);
    for (const code of longCodes) spec.codeBook.learn(code);
    for (const task of tasks) {
      for (const [id, source] of this.sourceUpdates.slice(this.updatesApplied, task.updateCount))
        sources.put(id, source);
      this.updatesApplied = task.updateCount;
      this.task = task;
      this.references.enrollment = task.hasEnrollment ? this.ofTask('enrollment') : undefined;
      addFaults(faults, task.faults);
      this.arena.reset();
      this.arena.during(() => this.runTask(task));
    }
    return { ...this.outcome, firstError: faults.firstError, coverage };
  }

  private runTask(task: Task): void {
    const { mapper, outcome } = this;
    const [input, payroll] = [unpack(task.input), unpack(task.payroll)];
    for (const mapped of mapper?.map({ employer: task.employer, input, payroll }) ?? [...input, new EmployerEnd()]) {
      for (const item of mapped instanceof Pause ? [] : this.checker.push(mapped)) {
        if (item instanceof EmployerEnd) {
          addMoney(outcome.moneyIn, item.moneyIn);
          outcome.members += item.members;
        } else if (item instanceof Block && mapper) {
          this.adder.add(item);
          for (const piece of this.encoder.push(item)) outcome.pieces.push(piece);
        }
      }
    }
    this.adder.end();
  }
}

const runner = new TaskRunner(workerData);
parentPort?.on('message', (packet: Packet) => parentPort?.postMessage(runner.run(packet)));
