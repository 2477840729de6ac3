import { Block } from '../../records/block.js';
import { ORIGIN } from '../../records/column-names.js';
import type { FileKind } from '../../records/fields.js';
import { countMembers } from '../../records/members.js';
import { Groups } from '../../storage/sorting/groups.js';
import type { Context } from '../context.js';
import { EmployerEnd } from '../employer-end.js';
import type { Lineage } from '../shared/lineage.js';
import { MemberAligner } from '../shared/member-aligner.js';
import { Pause } from '../step.js';

/** Holds each employer's batches until all its rules have run, and lets only the clean ones through. */
export class CleanBatchFilter {
  private held?: { kind: FileKind; batches: Groups };
  private readonly aligner: MemberAligner;
  private readonly failed = new Set<string>();

  constructor(
    private readonly context: Context,
    /** True if an error could affect any batch, so that none may be written. */
    private readonly failsAll: boolean,
  ) {
    this.aligner = new MemberAligner(context);
  }

  readonly fail = (batchKey: string): void => {
    this.failed.add(batchKey);
  };

  /** Only the mapper knows which batches an error affects, so rows that have not been mapped pass unchanged. */
  *pass(items: Iterable<Block | EmployerEnd | Pause>): Generator<Block | EmployerEnd | Pause> {
    const { spec, scratch } = this.context;
    for (const item of items) {
      if (item instanceof Block && item.passed.mapper) {
        this.held ??= { kind: item.kind, batches: new Groups(spec.layouts[item.kind].batchKey, scratch) };
        this.held.batches.add(item);
        yield new Pause(0);
      } else if (item instanceof EmployerEnd && item.lineage && this.held) {
        const members = yield* this.release(this.held.kind, this.held.batches, item.lineage);
        yield new EmployerEnd({ ...item, members });
      } else {
        if (item instanceof EmployerEnd) item.lineage?.close(this.failed);
        yield item;
      }
    }
  }

  /** Yields the clean batches of the employer that has ended, and returns how many members they have. */
  private *release(kind: FileKind, held: Groups, lineage: Lineage): Generator<Block, number> {
    const { failed } = this;
    const batches = held.list().map(({ values }) => values);
    if (this.failsAll) for (const values of batches) failed.add(values.join());
    lineage.spreadFailures(kind, batches, failed);
    function* cleanRows(): Generator<Block> {
      for (const values of batches) if (!failed.has(values.join())) yield* held.rowsOf(values);
    }
    function* identities(): Generator<Block> {
      for (const rows of cleanRows()) yield rows.only([ORIGIN, 'ssn', 'pid']);
    }
    for (const rows of cleanRows()) {
      rows.passed = { mapper: true, checker: true, cleanBatchFilter: true };
      yield rows;
    }
    let members = 0;
    for (const [rows] of this.aligner.align([identities()])) members += countMembers(rows);
    lineage.close(failed);
    held.clear();
    failed.clear();
    return members;
  }
}
