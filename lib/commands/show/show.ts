import type { Inputs } from '../../pipeline/options.js';
import { checkRules } from '../../pipeline/transforms/check-rules.js';
import { Block } from '../../records/block.js';
import type { Report } from '../../report/report.js';
import type { Context } from '../../stages/context.js';
import type { OutputTarget } from '../../storage/outputs/sink.js';
import { UsageError } from '../../values/errors.js';
import { writeReused } from '../byte-buffer.js';
import { restart, tryUnsortedFirst } from '../optimistic.js';
import type { ToolOptions } from '../options.js';
import { CSV, JSON_LINES } from './data-formats.js';
import { RecordsView } from './records-view.js';
import { TableView } from './table-view.js';
import { TotalsView } from './totals-view.js';
import type { View } from './view.js';

export interface ShowOptions extends ToolOptions {
  /** `totals` (the default) and `table` are for reading; `csv` and `jsonl` hold all the data, with whole SSNs. */
  to?: 'totals' | 'table' | 'csv' | 'jsonl';
  /** Without this, the run gives only its report. */
  output?: OutputTarget;
  /** Complete the output even if the input has errors, as when you mean to correct them in a spreadsheet. */
  keepGoing?: boolean;
}

export const VIEWS: Record<NonNullable<ShowOptions['to']>, (context: Context) => View> = {
  totals: ({ settings }) => new TotalsView(settings),
  table: (context) => new TableView(context),
  csv: ({ settings }) => new RecordsView(CSV, settings),
  jsonl: ({ settings }) => new RecordsView(JSON_LINES, settings),
};

/** Writes the totals or the records of ESS files. Faults in the data are in the report. */
export async function show(inputs: Inputs, options: ShowOptions = {}): Promise<Report> {
  const { to = 'totals', keepGoing } = options;
  if (!Object.hasOwn(VIEWS, to)) throw new UsageError(`to must be one of ${Object.keys(VIEWS).join(', ')}.`);
  // A second attempt gives the same bytes as the first, so it skips those that a stream has already received.
  let sentToStream = 0;
  return tryUnsortedFirst('show', options, async ({ job, mayRestart, runStages }) => {
    const [files] = job.open(inputs);
    const sink = job.outputs.open(options.output);
    const view = VIEWS[to](job.context);
    let [hasRows, made] = [false, 0];
    const write = async (shown: string | Buffer): Promise<void> => {
      const bytes = typeof shown === 'string' ? Buffer.from(shown) : shown;
      const fresh = bytes.subarray(Math.max(0, sentToStream - made));
      made += bytes.length;
      if (!sink.isStaged) sentToStream = Math.max(sentToStream, made);
      await writeReused(sink, fresh);
    };
    // A named pipe or a device cannot be opened twice.
    const assumesGrouped = mayRestart() && (sink.isStaged || typeof options.output !== 'string');
    const wiring = { purpose: { role: 'view' }, restart: assumesGrouped ? restart : undefined } as const;
    await runStages(files, [checkRules], { keepGoing: false, wiring }, async ({ items }) => {
      for (const block of items.filter((item) => item instanceof Block)) {
        hasRows = true;
        await write(view.push(block));
      }
    });
    const hasErrors = job.run.log.errors > 0;
    await write(view.end(hasErrors && !(keepGoing && view instanceof RecordsView)));
    if (!hasErrors || (keepGoing && hasRows)) job.keepResult(sink);
  });
}
