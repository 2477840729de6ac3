import type { Block } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import { BatchAdder, type BatchSums } from '../../report/tally.js';
import { Checker } from '../../stages/check/checker.js';
import type { CustomRule } from '../../stages/check/custom-rules.js';
import type { Context } from '../../stages/context.js';
import { Encoder, type EncoderOptions, type Piece } from '../../stages/encode/encoder.js';
import { ContributionMapper, type Lineage, type Mapper } from '../../stages/map/contribution-mapper.js';
import type { EmployerRows } from '../../stages/map/gatherer.js';
import { RosterMapper } from '../../stages/map/roster-mapper.js';
import type { Money } from '../../stages/shared/batch-keys.js';
import type { References } from '../../stages/shared/references.js';
import { chain, type Step } from '../../stages/step.js';
import type { Scratch } from '../../storage/temp-file.js';

export const MAPPERS = { contribution: ContributionMapper, enrollment: RosterMapper };

/** An arena of this size serves an employer of some 20,000 rows. */
export const WORK_BYTES = 4 * 2 ** 20;

export interface LineOptions extends EncoderOptions {
  kind: FileKind;
  references: References;
  rules?: readonly CustomRule[];
  /** Lets only clean batches through. */
  gate?: Step<Block, Block> & Lineage & { members: number; fail(batchKey: string): void };
  onBatch(sums: BatchSums): void;
}

/** Maps, checks and encodes one employer after another, on the main thread or in a worker. */
export class EmployerLine {
  private readonly mapper: Mapper;
  private readonly checker: Checker;
  private readonly adder: BatchAdder;
  private readonly encoder: Encoder;

  constructor(
    context: Context,
    scratch: Scratch,
    private readonly options: LineOptions,
  ) {
    const { kind, references, rules, gate } = options;
    this.mapper = new MAPPERS[kind](context, scratch, references, gate);
    this.checker = new Checker(context, scratch, { references, rules, onFailed: gate?.fail });
    this.adder = new BatchAdder(context.spec, options.onBatch);
    this.encoder = new Encoder(context, options);
  }

  /** The money that has come in since the last call. */
  takeMoneyIn(): Money {
    const taken = { ...this.mapper.moneyIn };
    for (const name in taken) this.mapper.moneyIn[name] = 0n;
    return taken;
  }

  get members(): number {
    return (this.options.gate ?? this.checker).members;
  }

  /** Between pieces it yields counts of rows, of which each is counted when mapped, written and checked. */
  *push(rows: EmployerRows): Generator<Piece | number> {
    const { gate } = this.options;
    const checked = chain(this.mapper, this.checker);
    for (const block of (gate ? chain(checked, gate) : checked).push(rows)) {
      this.adder.add(block);
      yield* this.encoder.push(block);
      yield block.length + block.rowsWorked;
    }
    this.adder.end();
  }
}
