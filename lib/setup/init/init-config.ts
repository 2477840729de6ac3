import { lstatSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { Inputs } from '../../pipeline/options.js';
import { attempt, UsageError } from '../../values/errors.js';
import { type Draft, Drafting, type DraftOptions } from '../drafting.js';
import { ConfigText } from './config-text.js';
import { Observations } from './observe.js';
import { convertSample, describeTrial, refutationIn } from './trial.js';

export interface InitOptions extends DraftOptions {
  /** The path of a COBOL copybook that gives the CRA columns. */
  copybook?: string;
}

function refuseExisting(output: InitOptions['output']): void {
  if (typeof output === 'string' && attempt(`write ${output}`, () => lstatSync(output, { throwIfNoEntry: false })))
    throw new UsageError(`${output} exists, and init never overwrites. Name another file with -o.`);
}

/** Proposes a configuration from CRA files, payroll exports and staff lists. An `output` that exists is refused. */
export function initConfig(inputs: Inputs, options: InitOptions = {}): Promise<Draft> {
  const { output, spec, copybook } = options;
  return Drafting.run(options, async (drafting) => {
    refuseExisting(output);
    const sources = drafting.open(inputs);
    if (sources.length === 0 && copybook === undefined)
      throw new UsageError('Name a CRA file, a payroll export or a copybook.');
    const seen = await Observations.of(sources, options);
    // A configuration's paths start from its own folder.
    const folder = typeof output === 'string' ? dirname(output) : '.';
    const propose = (): Draft =>
      new ConfigText(seen, (path) => relative(folder, path), typeof spec === 'string' ? spec : undefined).draft();
    let draft = propose();
    const trial = await convertSample(draft.text, seen, options);
    const refutation = trial && refutationIn(trial);
    if (refutation) {
      for (const table of seen.payrolls)
        table.withdrawPay(
          `in a trial conversion most details had the finding ${refutation}, so this column may be wrong`,
        );
      draft = propose();
    }
    draft.notes.push(...(trial ? describeTrial(trial) : []));
    // Reading may have taken a while.
    refuseExisting(output);
    return draft;
  });
}
