import type { Inputs } from '../../pipeline/options.js';
import { checkRules } from '../../pipeline/transforms/check-rules.js';
import { decodeRecords } from '../../pipeline/transforms/decode-records.js';
import { Block } from '../../records/block.js';
import type { Report } from '../../report/report.js';
import type { Context } from '../../stages/context.js';
import type { OutputTarget } from '../../storage/outputs/sink.js';
import { UsageError } from '../../values/errors.js';
import { writeReused } from '../byte-buffer.js';
import { Job } from '../job.js';
import type { ToolOptions } from '../options.js';
import { CSV, JSON_LINES } from './data-formats.js';
import { RecordsView } from './records-view.js';
import { TableView, TotalsView, type View } from './views.js';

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
  const job = new Job('show', options);
  return job.perform(async () => {
    const { context, run } = job;
    const [files] = job.open(inputs);
    const sink = job.outputs.open(options.output);
    const view = VIEWS[to](context);
    let hasRows = false;
    const reading = { keepGoing: false, wiring: { purpose: { role: 'view' } } } as const;
    for await (const { items } of job.runStages(files, [decodeRecords(), checkRules()], reading)) {
      for (const block of items.filter((item) => item instanceof Block)) {
        hasRows = true;
        const shown = view.push(block);
        await (typeof shown === 'string' ? sink.write(Buffer.from(shown)) : writeReused(sink, shown));
      }
    }
    const hasErrors = run.log.errors > 0;
    await sink.write(Buffer.from(view.end(hasErrors && !(keepGoing && view instanceof RecordsView))));
    if (!hasErrors || (keepGoing && hasRows)) job.keepResult(sink);
  });
}
