import type { Inputs, ReportOptions, RuleOptions, ThreadOptions } from '../pipeline/options.js';
import type { Run } from '../pipeline/run.js';
import { MOST_TASK_ROWS, type WorkerPool } from '../pipeline/threads/pool.js';
import { type Block, weightOf } from '../records/block.js';
import { runsOf } from '../records/classes.js';
import type { Report } from '../report/report.js';
import { BatchAdder } from '../report/tally.js';
import { Checker } from '../stages/check/checker.js';
import type { References } from '../stages/shared/references.js';
import { performHopefully, restart } from './unsorted-first.js';

export interface CheckOptions extends RuleOptions, ReportOptions, ThreadOptions {}

/** Checks each employer as soon as the next begins: in a worker if it is small, else here as its rows pass. */
class EmployerByEmployer {
  private readonly seen = new Set<string>();
  private current?: { key: string; employer: number; weight: number; input: Block[] };

  constructor(
    private readonly run: Run,
    private readonly checker: Checker,
    private readonly pool: WorkerPool | undefined,
  ) {}

  async add(block: Block): Promise<void> {
    for (const rows of runsOf(block, ['employer'])) {
      const employer = rows.at('employer', 0);
      const key = `${rows.kind} ${employer}`;
      if (key !== this.current?.key) {
        if (this.seen.has(key)) restart();
        this.seen.add(key);
        await this.close();
      }
      this.current ??= { key, employer, weight: 0, input: [] };
      this.current.input.push(rows);
      this.current.weight += weightOf(rows);
      if (this.current.weight > MOST_TASK_ROWS || !this.pool)
        for (const held of this.current.input.splice(0)) this.checker.checkRecords(held);
    }
  }

  async close(): Promise<void> {
    const { current, checker } = this;
    this.current = undefined;
    if (!current || (await this.pool?.offer({ ...current, payroll: [] }))) return;
    for (const block of current.input) checker.checkRecords(block);
    await checkMembers(this.run, checker);
  }
}

async function checkMembers(run: Run, checker: Checker): Promise<void> {
  const total = checker.waiting;
  for (const done of checker.checkMembers()) await run.progress(done, total);
}

async function checkFiles(run: Run, inputs: Inputs, options: CheckOptions): Promise<void> {
  const { context, reader, tally } = run;
  const [files] = run.open(inputs);
  // The pool comes first, so that its worker starts while these files are read.
  const references: References = {};
  const pool = run.mayRestart ? run.pool(references, undefined, ({ members }) => tally.addMembers(members)) : undefined;
  Object.assign(references, await reader.references(run.side));
  const checker = new Checker(context, run.scratch, { references, rules: options.rules });
  const inOrder = run.mayRestart ? new EmployerByEmployer(run, checker, pool) : undefined;
  const adder = new BatchAdder(context.spec, tally.add);
  for await (const block of reader.rows(files, { exact: true })) {
    adder.add(block);
    if (inOrder) await inOrder.add(block);
    else checker.checkRecords(block);
  }
  adder.end();
  await (inOrder ? inOrder.close() : checkMembers(run, checker));
  await pool?.drain();
  tally.addMembers(checker.members);
}

/** Checks Contribution and Enrollment files. Faults in the data are in the report, and never thrown. */
export function check(inputs: Inputs, options: CheckOptions = {}): Promise<Report> {
  return performHopefully('check', options, (run) => checkFiles(run, inputs, options));
}
