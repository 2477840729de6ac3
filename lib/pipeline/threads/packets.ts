import { Arena, mapBriefly } from '../../records/arena.js';
import type { GatheredRows } from '../../stages/shared/gatherer.js';
import { hasEnrollmentFiles, type References, rowsOfEmployers } from '../../stages/shared/references.js';
import type { GroupRows } from '../../storage/sorting/groups.js';
import { PageFile, type PageList } from '../../storage/sorting/page-file.js';
import type { StageWork } from '../stage-work.js';
import type { NumberedSource, Packet, Task } from './messages.js';
import { type SentRows, shareRows } from './sent-rows.js';
import type { Thread } from './thread.js';

/** More rows than this go to a worker through a temporary file. */
const MOST_SHARED_ROWS = 32_768;
/** The system supplies only the part that is used. */
const SHARED_BYTES = 4 * 2 ** 20;

/** The tasks for one message. */
interface OpenPacket {
  tasks: Task[];
  rows: number;
  memory: Arena;
  /** To be called when the worker has finished. */
  releases: (() => void)[];
}

/** Puts employers into packets, with all that a worker needs to know of them. */
export class PacketMaker {
  private filling?: OpenPacket;
  private readonly freeMemory: Arena[] = [];
  /** The sources that every worker keeps. The inputs may be many, so they are here only if the run regroups. */
  private readonly common: NumberedSource[] = [];
  private commonScope?: 'side files' | 'all';
  private readonly sent = new Map<Thread, { sources: number; codes: number }>();

  constructor(private readonly work: StageWork) {}

  get rows(): number {
    return this.filling?.rows ?? 0;
  }

  /** `rows` counts the enrollments and the history too. */
  async add(gathered: GatheredRows, references: References, rows: number): Promise<void> {
    const { employers, sourceIds } = gathered;
    this.filling ??= {
      tasks: [],
      rows: 0,
      releases: [],
      memory: this.freeMemory.pop() ?? new Arena(new SharedArrayBuffer(SHARED_BYTES)),
    };
    const { filling } = this;
    const faults = { ...this.work.faults };
    this.noteCommonSources(sourceIds ? 'side files' : 'all');
    filling.tasks.push({
      employers,
      faults,
      sources: [...(sourceIds ?? [])].map((id) => this.numbered(id)),
      hasEnrollment: hasEnrollmentFiles(references, employers[0]),
      input: await this.sendable(gathered.input, filling),
      payroll: await this.sendable(gathered.payroll, filling),
      enrollment: await this.sendable(rowsOfEmployers(references.enrollment, employers), filling),
      history: await this.sendable(rowsOfEmployers(references.history, employers), filling),
    });
    filling.rows += rows;
    // Rows that have been copied are not needed any longer.
    if (gathered.input.stored) filling.releases.push(gathered.release);
    else gathered.release();
  }

  private async sendable(rows: GroupRows, { memory, releases }: OpenPacket): Promise<SentRows | undefined> {
    if (rows.stored) return rows.stored;
    if ((rows.count ?? 0) <= MOST_SHARED_ROWS) return shareRows(rows, memory);
    let file: PageFile | undefined;
    const pages: PageList = [];
    const written = mapBriefly(rows, (block) => {
      file ??= new PageFile(this.work.context.scratch.file(), block.kind);
      return file.write(block, [[0, block.length]]);
    });
    for (const [{ position, bytes, rows: count }] of written) {
      pages.push(position, bytes, count);
      await this.work.pause();
    }
    releases.push(() => file?.close());
    return file?.stored(pages);
  }

  /** A copy, since the source may still be being read. */
  private numbered(id: number): NumberedSource {
    return [id, { ...this.work.run.sources.list[id], faultyHeaders: undefined }];
  }

  /** Side files are read before any employer goes on. */
  private noteCommonSources(wanted: 'side files' | 'all'): void {
    if (this.commonScope === wanted || this.commonScope === 'all') return;
    this.commonScope = wanted;
    for (const [id, { isPayroll, reference }] of this.work.run.sources.list.entries())
      if (wanted === 'all' || isPayroll || reference) this.common.push(this.numbered(id));
  }

  /** Ends the packet. `release` is to be called when the worker has finished it. */
  takeFor(thread: Thread): { packet: Packet; rows: number; release(): void } {
    const { tasks, rows, memory, releases } = this.filling as OpenPacket;
    this.filling = undefined;
    const { longCodes } = this.work.context.spec.codeBook;
    const { sources = 0, codes = 0 } = this.sent.get(thread) ?? {};
    this.sent.set(thread, { sources: this.common.length, codes: longCodes.length });
    const release = (): void => {
      for (const each of releases) each();
      memory.used = 0;
      this.freeMemory.push(memory);
    };
    return { packet: { tasks, sources: this.common.slice(sources), longCodes: longCodes.slice(codes) }, rows, release };
  }
}
