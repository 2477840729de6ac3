import type { CommonOptions, ReportOptions } from '../../pipeline/options.js';
import { Pacer } from '../../pipeline/pacer.js';
import type { StagedFolder } from '../../storage/outputs/outputs.js';
import { STATE_CONFIG, STATE_PAYROLL_TITLES, stateCraFiles, statePayrollRows } from './state-files.js';
import { runsByPayDate, STATE_MONTHS, type StateEmployer } from './state-year.js';

/** Writes the configuration and the payroll export into `top`, and the CRA files into `cra`. */
export async function writeState(
  employers: readonly StateEmployer[],
  top: StagedFolder,
  cra: StagedFolder,
  { signal, onProgress }: Pick<CommonOptions, 'signal'> & Pick<ReportOptions, 'onProgress'>,
): Promise<void> {
  const total = employers.reduce((sum, { size, runs }) => sum + size * (runs.length + STATE_MONTHS.length), 0);
  const pacer = new Pacer(signal);
  let done = 0;

  function advance(records: number): Promise<void> | undefined {
    done += records;
    onProgress?.({ phase: 'processing', done, total });
    return pacer.pause();
  }

  top.add('rsa-ess.yaml').write(Buffer.from(STATE_CONFIG));
  const payroll = top.add('payroll.csv');
  payroll.write(Buffer.from(STATE_PAYROLL_TITLES));
  for (const [employer, run] of runsByPayDate(employers)) {
    payroll.write(statePayrollRows(employer, run));
    await advance(employer.size);
  }
  for (const employer of employers) {
    for (const { name, bytes } of stateCraFiles(employer)) {
      cra.add(name).write(bytes);
      await advance(employer.size);
    }
  }
}
