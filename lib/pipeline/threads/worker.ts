// The worker's side: it maps, checks and encodes whole employers with the same code as the main thread.

import { parentPort } from 'node:worker_threads';
import type { Finding } from '../../findings/finding.js';
import { FindingLog } from '../../findings/log.js';
import { Arena } from '../../records/arena.js';
import { Settings } from '../../settings/config/settings.js';
import { Checker } from '../../stages/check/checker.js';
import { Context } from '../../stages/context.js';
import type { ByEmployer, References } from '../../stages/shared/references.js';
import { Scratch } from '../../storage/temp-file.js';
import { packCode } from '../../values/codes.js';
import { EmployerLine, WORK_BYTES } from './employer-line.js';
import { type Outcome, type Packet, type Setup, type Task, unpack } from './messages.js';

const emptyOutcome = (): Outcome => ({
  findings: [],
  unsent: { error: new Map(), warning: new Map() },
  pieces: [],
  batches: [],
  moneyIn: {},
  members: 0,
});

class TaskRunner {
  private readonly context: Context;
  private readonly work: EmployerLine | Checker;
  private readonly arena = new Arena(new ArrayBuffer(WORK_BYTES));
  private readonly updates: Packet['sourceUpdates'] = [];
  private readonly log?: FindingLog;
  private readonly references: References = { history: this.ofTask('history') };
  private applied = 0;
  private task?: Task;
  private output?: Arena;
  private outcome = emptyOutcome();

  constructor({ settings, scratch, writes, keptPerRule }: Setup) {
    this.log = keptPerRule === undefined ? undefined : new FindingLog(keptPerRule);
    const context = new Context(new Settings(settings), (finding) => this.note(finding), writes !== undefined);
    const { references } = this;
    this.context = context;
    this.work = writes
      ? new EmployerLine(context, new Scratch(scratch), {
          kind: writes,
          references,
          allocate: (size) => this.allocate(size),
          onBatch: (sums) => this.outcome.batches.push(sums),
        })
      : new Checker(context, new Scratch(scratch), { references });
  }

  private ofTask(name: 'enrollment' | 'history'): ByEmployer {
    return {
      rowsOf: () => unpack(this.task?.[name], this.context.sources),
      lengthOf: () => this.task?.[name]?.length ?? 0,
    };
  }

  private note(finding: Finding): void {
    const { findings, unsent } = this.outcome;
    const { rule, severity } = finding;
    if (this.log?.add(finding) ?? true) findings.push(finding);
    else unsent[severity].set(rule, (unsent[severity].get(rule) ?? 0) + 1);
  }

  private allocate(size: number): Buffer {
    const start = this.output?.claim(size) ?? -1;
    return this.output && start >= 0 ? Buffer.from(this.output.memory, start, size) : Buffer.allocUnsafeSlow(size);
  }

  run({ tasks, hasEnrollment, output, sourceUpdates, longCodes }: Packet): Outcome {
    const { context, work } = this;
    this.references.enrollment = hasEnrollment ? this.ofTask('enrollment') : undefined;
    const membersBefore = work.members;
    for (const update of sourceUpdates) this.updates.push(update);
    for (const code of longCodes) packCode(code);
    [this.outcome, this.output, context.firstError] = [emptyOutcome(), new Arena(output), undefined];
    for (const task of tasks) {
      for (const [id, source] of this.updates.slice(this.applied, task.updateCount)) context.sources.put(id, source);
      [this.task, this.applied] = [task, task.updateCount];
      context.firstError ??= task.failure;
      this.arena.reset();
      this.arena.during(() => this.runTask(task));
    }
    return {
      ...this.outcome,
      firstError: context.firstError,
      members: work.members - membersBefore,
      moneyIn: work instanceof EmployerLine ? work.takeMoneyIn() : {},
    };
  }

  private runTask(task: Task): void {
    const { context, work } = this;
    const [input, payroll] = [unpack(task.input, context.sources), unpack(task.payroll, context.sources)];
    if (work instanceof EmployerLine) {
      for (const piece of work.push({ employer: task.employer, input, payroll }))
        if (typeof piece !== 'number') this.outcome.pieces.push(piece);
      return;
    }
    for (const block of input) work.checkRecords(block);
    for (const _ of work.checkMembers());
  }
}

let runner: TaskRunner | undefined;
parentPort?.on('message', (message: Setup | Packet) => {
  if ('settings' in message) runner = new TaskRunner(message);
  else parentPort?.postMessage(runner?.run(message));
});
