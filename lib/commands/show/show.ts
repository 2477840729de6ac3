import type { Inputs } from '../../pipeline/options.js';
import { Run } from '../../pipeline/run.js';
import type { Report } from '../../report/report.js';
import { BatchAdder } from '../../report/tally.js';
import type { Settings } from '../../settings/config/settings.js';
import { Checker } from '../../stages/check/checker.js';
import type { OutputTarget } from '../../storage/sinks.js';
import { UsageError } from '../../values/errors.js';
import type { ToolOptions } from '../options.js';
import { CSV, JSON_LINES, RecordsView } from './records-view.js';
import { TableView, TotalsView, type View } from './views.js';

export interface ShowOptions extends ToolOptions {
  /** `totals` (the default) and `table` are for reading; `csv` and `jsonl` hold all the data, with whole SSNs. */
  to?: 'totals' | 'table' | 'csv' | 'jsonl';
  /** Without this, the run gives only its report. */
  output?: OutputTarget;
  /** Complete the output even if the input has errors, as when you mean to correct them in a spreadsheet. */
  keepGoing?: boolean;
}

export const VIEWS: Record<NonNullable<ShowOptions['to']>, (settings: Settings) => View> = {
  totals: ({ spec }) => new TotalsView(spec),
  table: () => new TableView(),
  csv: (settings) => new RecordsView(CSV, settings),
  jsonl: (settings) => new RecordsView(JSON_LINES, settings),
};

/** Writes the totals or the records of ESS files. Faults in the data are in the report. */
export async function show(inputs: Inputs, options: ShowOptions = {}): Promise<Report> {
  const { to = 'totals', keepGoing } = options;
  if (!Object.hasOwn(VIEWS, to)) throw new UsageError(`to must be one of ${Object.keys(VIEWS).join(', ')}.`);
  const run = new Run('show', options, false);
  return run.perform(async () => {
    const { context } = run;
    const [files] = run.open(inputs);
    const sink = run.sink(options.output);
    const view = VIEWS[to](context.settings);
    const checker = new Checker(context, run.scratch, { references: {} });
    const adder = new BatchAdder(context.spec, run.tally.add);
    for await (const block of run.reader.rows(files, {})) {
      checker.checkRecords(block);
      adder.add(block);
      await sink.write(Buffer.from(view.push(block)));
    }
    adder.end();
    const total = checker.waiting;
    for (const done of checker.checkMembers()) await run.progress(done, total);
    run.tally.addMembers(checker.members);
    const hasErrors = context.firstError !== undefined;
    await sink.write(Buffer.from(view.end(hasErrors && !(keepGoing && view instanceof RecordsView))));
    run.written = !hasErrors || (keepGoing === true && run.tally.batches > 0);
    if (run.written) sink.commit();
  });
}
