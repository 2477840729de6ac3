import { lstatSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import type { Inputs } from '../../pipeline/options.js';
import { attempt, UsageError } from '../../values/errors.js';
import { type Draft, Drafting, type DraftOptions } from '../drafting.js';
import { ConfigText } from './config-text.js';
import { Observations } from './observe.js';

export interface InitOptions extends DraftOptions {
  /** The path of a COBOL copybook that gives the CRA columns. */
  copybook?: string;
}

function refuseExisting(output: InitOptions['output']): void {
  if (typeof output === 'string' && attempt(`write ${output}`, () => lstatSync(output, { throwIfNoEntry: false })))
    throw new UsageError(`${output} exists, and init never overwrites. Name another file with -o.`);
}

/** Proposes a configuration from CRA files, payroll exports and rosters. An `output` that exists is refused. */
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
    const draft = new ConfigText(seen, typeof spec === 'string' ? relative(folder, spec) : undefined).draft();
    // Reading may have taken a while.
    refuseExisting(output);
    return draft;
  });
}
