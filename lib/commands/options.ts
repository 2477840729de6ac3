import type { CommonOptions, ReportOptions } from '../pipeline/options.js';

/** What the tools that read ESS files take. */
export type ToolOptions = Pick<
  CommonOptions,
  'config' | 'spec' | 'strict' | 'encoding' | 'tempDir' | 'sortMemory' | 'onFinding' | 'signal'
> &
  ReportOptions;
