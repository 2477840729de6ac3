import type { Block } from '../../records/block.js';
import type { FileKind } from '../../records/fields.js';
import type { Context } from '../context.js';
import type { EmployerEnd } from '../employer-end.js';
import type { EmployerRows } from '../shared/gatherer.js';
import type { Lineage } from '../shared/lineage.js';
import type { References } from '../shared/references.js';
import type { Pause } from '../step.js';
import { ContributionMapper } from './contribution-mapper.js';
import { EnrollmentMapper } from './enrollment-mapper.js';

/** Turns all the rows of a pack of employers into their details, in output order. */
export interface Mapper {
  /** `onMembers` sees the finished details of some whole members, before they are put into batch order. */
  map(
    rows: EmployerRows,
    lineage?: Lineage,
    onMembers?: (details: Block) => void,
  ): Generator<Block | EmployerEnd | Pause>;
}

export const MAPPERS: Record<FileKind, new (context: Context, references: References) => Mapper> = {
  contribution: ContributionMapper,
  enrollment: EnrollmentMapper,
};
