import type { Transform } from 'node:stream';
import { DataError, type Finding } from '../findings/finding.js';
import { Block } from '../records/block.js';
import type { Sources } from '../records/sources.js';
import type { Settings } from '../settings/config/settings.js';
import { Context } from '../stages/context.js';
import type { References } from '../stages/shared/references.js';
import { Scratch } from '../storage/temp-file.js';
import { Pacer } from './pacer.js';
import { FileReader, listSideFiles } from './reading.js';
import { type StageOptions, settingsOf } from './stage-options.js';

const workOfSources = new WeakMap<Sources, StageWork>();

/** What the body of one stage works with. */
export class StageWork {
  readonly context: Context;
  readonly scratch: Scratch;
  readonly pacer: Pacer;
  readonly reader: FileReader;
  /** The Enrollment and history files that this stage or one before it has read. */
  private referencesRead?: string;
  /** The stages whose blocks have come here. */
  private readonly senders = new Set<StageWork>();
  private isQuiet = false;
  private hasSent = false;

  constructor(
    stream: Transform,
    readonly options: StageOptions,
    known?: Settings,
  ) {
    const onFinding = (finding: Finding): void => {
      if (this.isQuiet) return;
      options.onFinding?.(finding);
      stream.emit('finding', finding);
    };
    const closing = new AbortController();
    this.context = new Context(settingsOf(options, known), onFinding, options.mode !== 'check');
    this.scratch = new Scratch(options);
    this.pacer = new Pacer(closing.signal);
    this.reader = new FileReader(this.context, this.scratch, options, () => this.pacer.pause());
    workOfSources.set(this.context.sources, this);
    stream.once('close', () => {
      closing.abort();
      this.scratch.close();
    });
  }

  /** The work of a stage that follows the sender of `first`, and takes on its options. */
  static after(first: Block | undefined, stream: Transform, given: StageOptions): StageWork {
    const before = first && workOfSources.get(first.sources);
    const work = new StageWork(stream, { ...before?.options, ...given }, before?.context.settings);
    work.referencesRead = before?.referencesRead;
    return work;
  }

  /** The faults of these files are reported by the first stage that reads them. */
  async references(): Promise<References> {
    const { enrollment, history } = this.options;
    const key = JSON.stringify([enrollment, history]);
    this.isQuiet = key === this.referencesRead;
    this.referencesRead = key;
    const references = await this.reader.references(listSideFiles({ enrollment, history }));
    this.isQuiet = false;
    return references;
  }

  /** Takes over a block of the stage before. */
  receive(block: Block): Block {
    const sender = workOfSources.get(block.sources);
    if (sender) this.senders.add(sender);
    this.context.firstError ??= sender?.firstError();
    return Object.assign(this.context.adopt(block), { isChecked: block.isChecked });
  }

  /** Of this stage or any before it. They are asked, because word sent down the stream could come late or be dropped. */
  firstError(): Finding | undefined {
    for (const sender of this.senders) this.context.firstError ??= sender.firstError();
    return this.context.firstError;
  }

  /** Passes blocks on. The first goes even without rows, since it leads the next stage to this one. */
  async *send(blocks: Iterable<Block>): AsyncGenerator<Block> {
    if (!this.hasSent) yield new Block('contribution', 0, this.context.sources);
    this.hasSent = true;
    for (const block of blocks) {
      if (block.length > 0 || block.closesEmployer) yield block;
      await this.pacer.pause();
    }
  }

  failIfFaulty(): void {
    const finding = this.firstError();
    if (finding) throw new DataError(finding);
  }
}
