// A worker maps, checks and encodes whole employers with the steps that the stages run.

import type { Finding } from '../../findings/finding.js';
import { FindingLog } from '../../findings/log.js';
import { eachBriefly } from '../../records/arena.js';
import { Block } from '../../records/block.js';
import { newCoverage } from '../../records/coverage.js';
import type { FileKind } from '../../records/fields.js';
import { addMoney } from '../../records/money.js';
import { Sources } from '../../records/sources.js';
import { sumsOfBlock } from '../../report/batch-sums.js';
import type { Settings } from '../../settings/config/settings.js';
import { Checker } from '../../stages/check/checker.js';
import { addFaults, type Context, createContext, noFaults } from '../../stages/context.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { Encoder, reusedBuffer } from '../../stages/encode/encoder.js';
import { MAPPERS, type Mapper } from '../../stages/map/mapper.js';
import type { ByEmployer, References } from '../../stages/shared/references.js';
import { Pause } from '../../stages/step.js';
import { byEmployer, type Groups } from '../../storage/sorting/groups.js';
import type { Scratch } from '../../storage/temp-file.js';
import type { Outcome, Packet, Setup, Task } from './messages.js';
import { PART_BYTES, type Slot, type SlotMemory, takeSlot } from './output-slots.js';
import { blocksOfSent } from './sent-rows.js';

/** A part is sent when it has this many findings, or completes this many rows. */
const PART_FINDINGS = 1000;
const PART_ROWS = 100_000;

const emptyOutcome = (): Omit<Outcome, 'coverage' | 'slot' | 'isLast'> => ({
  findings: { map: [], check: [] },
  unsent: { error: new Map(), warning: new Map() },
  pieces: [],
  sums: [],
  moneyIn: {},
  members: 0,
  rowsDone: 0,
});

export class TaskRunner {
  private readonly context: Context;
  private readonly mapper?: Mapper;
  private readonly writes?: FileKind;
  private readonly checker: Checker;
  private readonly encoder: Encoder;
  private readonly log?: FindingLog;
  private readonly references: References = {};
  private readonly sent: Record<'enrollment' | 'history', Groups>;
  private output?: Slot;
  private outcome = emptyOutcome();
  private outputBytes = 0;

  constructor(
    settings: Settings,
    scratch: Scratch,
    { writes, keptPerRule, separatesBatches }: Setup,
    private readonly memory: SlotMemory,
    private readonly answer: (outcome: Outcome) => void,
  ) {
    const { references } = this;
    const shared = { settings, sources: new Sources(), scratch, coverage: newCoverage() };
    const [faults, isWriting] = [noFaults(), writes !== undefined];
    const contextOf = (stage: 'map' | 'check'): Context =>
      createContext({ ...shared, faults }, { isWriting, onFinding: (finding) => this.note(stage, finding) });
    this.log = keptPerRule === undefined ? undefined : new FindingLog(keptPerRule);
    this.context = contextOf('check');
    this.writes = writes;
    this.sent = { enrollment: byEmployer(shared.scratch), history: byEmployer(shared.scratch) };
    this.mapper = writes && new MAPPERS[writes](contextOf('map'), references);
    this.checker = new Checker(this.context, { references });
    this.encoder = new Encoder(this.context, { separatesBatches, allocate: reusedBuffer() });
  }

  private note(stage: 'map' | 'check', finding: Finding): void {
    const { findings, unsent } = this.outcome;
    const { rule, severity } = finding;
    if (this.log?.add(finding) ?? true) findings[stage].push(finding);
    else unsent[severity].set(rule, (unsent[severity].get(rule) ?? 0) + 1);
    if (findings.map.length + findings.check.length >= PART_FINDINGS) this.sendPart(false);
  }

  /** The encoder writes to memory of its own first, since moving bytes within shared memory is slow. */
  private share(bytes: Uint8Array): Uint8Array {
    this.output ??= takeSlot(this.memory);
    const { arena } = this.output;
    const start = arena.claim(bytes.length);
    const copy = start >= 0 ? new Uint8Array(arena.memory, start, bytes.length) : new Uint8Array(bytes.length);
    copy.set(bytes);
    return copy;
  }

  private sendPart(isLast: boolean): void {
    const { faults, coverage } = this.context;
    const { slot } = this.output ?? takeSlot(this.memory);
    this.answer({ ...this.outcome, isLast, slot, firstError: faults.firstError, coverage });
    Object.assign(coverage, newCoverage());
    [this.outcome, this.output, this.outputBytes] = [emptyOutcome(), undefined, 0];
  }

  run(packet: Packet): void {
    const { faults, sources, spec } = this.context;
    for (const [id, source] of packet.sources) sources.put(id, source);
    for (const code of packet.longCodes) spec.codeBook.learn(code);
    for (const task of packet.tasks) {
      const ofThisTask = task.sources.filter(([id]) => !sources.list[id]);
      for (const [id, source] of ofThisTask) sources.put(id, source);
      addFaults(faults, task.faults);
      this.runTask(task);
      for (const [id] of ofThisTask) sources.forget(id);
    }
    this.sendPart(true);
  }

  private groupsOf(task: Task, name: 'enrollment' | 'history'): ByEmployer {
    const groups = this.sent[name];
    groups.clear();
    eachBriefly(blocksOfSent(task[name]), (block) => groups.add(block));
    return groups;
  }

  private runTask(task: Task): void {
    const { mapper, references, checker } = this;
    references.enrollment = task.hasEnrollment ? this.groupsOf(task, 'enrollment') : undefined;
    references.history = this.groupsOf(task, 'history');
    const [input, payroll] = [blocksOfSent(task.input), blocksOfSent(task.payroll)];
    const { employers } = task;
    const onMembers = this.writes === 'contribution' ? checker.startMemberTrial(employers) : undefined;
    eachBriefly(mapper?.map({ employers, input, payroll }, undefined, onMembers) ?? input, (item) => {
      if (item instanceof Pause) this.take(item);
      else for (const checked of checker.push(item)) this.take(checked);
    });
    if (!mapper) for (const item of checker.end()) this.take(item);
  }

  private take(item: Block | EmployerEnd | Pause): void {
    const { outcome } = this;
    if (item instanceof EmployerEnd) {
      addMoney(outcome.moneyIn, item.moneyIn);
      outcome.members += item.members;
      return;
    }
    // Progress counts a row once for each step: when it is mapped, when it is checked, and when its member is.
    outcome.rowsDone += item.length / (this.mapper ? 3 : 2);
    if (item instanceof Block && this.mapper) {
      outcome.sums.push(sumsOfBlock(this.context.settings, item));
      for (const piece of this.encoder.push(item)) {
        outcome.pieces.push({ ...piece, bytes: this.share(piece.bytes) });
        this.outputBytes += piece.bytes.length;
      }
    }
    if (this.outputBytes > PART_BYTES || outcome.rowsDone > PART_ROWS) this.sendPart(false);
  }
}
