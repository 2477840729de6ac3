import type { CommonOptions, ReportOptions } from '../pipeline/options.js';
import { UsageError } from '../values/errors.js';

export function refuseTwoOutputs({ output, outDir }: { output?: unknown; outDir?: string }): void {
  if (output !== undefined && outDir !== undefined)
    throw new UsageError('Give an output file or an output folder, not both.');
}

/** What the tools that read ESS files take. */
export type ToolOptions = Pick<
  CommonOptions,
  'config' | 'spec' | 'strict' | 'encoding' | 'tempDir' | 'sortMemory' | 'onFinding' | 'signal'
> &
  ReportOptions;
