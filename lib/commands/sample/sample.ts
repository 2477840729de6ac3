import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import type { CommonOptions, ReportOptions } from '../../pipeline/options.js';
import { Outputs, type StagedFolder } from '../../storage/outputs/outputs.js';
import { writableOf } from '../../storage/outputs/sink.js';
import type { StagedFile } from '../../storage/outputs/staged-file.js';
import { withThousands } from '../../values/cents.js';
import { attempt, UsageError } from '../../values/errors.js';
import { enroll } from '../convert.js';
import {
  craLines,
  PAYROLL_TITLES,
  payrollLines,
  ROSTER_TITLES,
  rosterLine,
  SAMPLE_CONFIG,
  SAMPLE_FAULTS,
  SAMPLE_MONTH,
  sampleEmployee,
} from './files.js';
import { MOST_EMPLOYERS, MOST_MEMBERS, sampleEmployer } from './staff.js';
import { MOST_STATE_MEMBERS, STATE_MEMBERS, stateEmployers } from './state-year.js';
import { writeState } from './write-state.js';

export interface SampleOptions extends Pick<CommonOptions, 'signal' | 'tempDir'>, Pick<ReportOptions, 'onProgress'> {
  /** A year of a whole state's employers in place of one month. It takes no `employers` and no `faults`. */
  state?: boolean;
  /** By default 2. */
  employers?: number;
  /** For each employer; by default 50. With `state` it is the total, by default 110,000. */
  members?: number;
  /** How many members get a fault in the CRA files or the payroll export; `true` is one of each kind. */
  faults?: number | boolean;
  /** The same seed gives the same bytes; by default 1. */
  seed?: number;
}

/** What `sample` wrote. */
export interface SampleJob {
  employers: number;
  /** For each employer, or with `state` in all. */
  members: number;
  /** How many faults were planted, by the rule that finds them. */
  faults: Record<string, number>;
}

const ENTRIES = ['cra', 'payroll.csv', 'roster.csv', 'enrollment.txt', 'rsa-ess.yaml'];
const STATE_ENTRIES = ['cra', 'payroll.csv', 'rsa-ess.yaml'];
const MOST_SEED = 2 ** 32 - 1;
const MEMBERS_AT_ONCE = 1000;
const FAULT_RULES = Object.keys(SAMPLE_FAULTS);

function inRange(name: string, value: number, least: number, most: number): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new UsageError(`${name} must be a whole number from ${least} to ${withThousands(most)}.`);
}

function planOf({ employers = 2, members = 50, faults = 0, seed = 1 }: SampleOptions) {
  const total = inRange('employers', employers, 1, MOST_EMPLOYERS) * inRange('members', members, 1, MOST_MEMBERS);
  const count = faults === true ? Math.min(total, FAULT_RULES.length) : Number(faults);
  inRange('faults', count, 0, total);
  return { employers, members, total, faults: count, seed: inRange('seed', seed, 0, MOST_SEED) };
}

function refuseToOverwrite(folder: string, entries: readonly string[]): void {
  const isTaken = (name: string): unknown => lstatSync(join(folder, name), { throwIfNoEntry: false });
  const taken = attempt(`write to ${folder}`, () => entries.find(isTaken));
  if (taken) throw new UsageError(`${join(folder, taken)} exists, and sample overwrites nothing. Name a new folder.`);
}

/** What `write` puts into the folder and its `cra` appears together, or not at all. */
async function writeJob(
  folder: string,
  entries: readonly string[],
  signal: SampleOptions['signal'],
  write: (top: StagedFolder, cra: StagedFolder) => Promise<void>,
): Promise<void> {
  if (typeof folder !== 'string' || folder === '') throw new UsageError('Name a folder for the sample.');
  refuseToOverwrite(folder, entries);
  const outputs = new Outputs(undefined, signal);
  try {
    const [top, cra] = [outputs.openFolder(folder), outputs.openFolder(join(folder, 'cra'))];
    await write(top, cra);
    for (const each of [cra, top]) outputs.keep(each);
    await outputs.commit();
  } finally {
    outputs.close();
  }
}

async function sampleState(folder: string, options: SampleOptions): Promise<SampleJob> {
  const { members = STATE_MEMBERS, seed = 1 } = options;
  if (options.employers !== undefined)
    throw new UsageError(
      "In a state's year the number of employers depends on the members. Leave out employers, and give members as the total.",
    );
  if (options.faults) throw new UsageError("A state's year has no faults. Leave out either faults or state.");
  const employers = stateEmployers(
    inRange('seed', seed, 0, MOST_SEED),
    inRange('members', members, 1, MOST_STATE_MEMBERS),
  );
  await writeJob(folder, STATE_ENTRIES, options.signal, (top, cra) => writeState(employers, top, cra, options));
  return { employers: employers.length, members, faults: {} };
}

async function sampleMonth(folder: string, options: SampleOptions): Promise<SampleJob> {
  const { employers, members, total, faults, seed } = planOf(options);
  const { signal, tempDir } = options;
  const job: SampleJob = { employers, members, faults: {} };
  let planted = 0;

  /** Faults are spread evenly over all the members. */
  function faultAt(place: number): string | undefined {
    if (planted >= faults || place < Math.floor(((planted + 0.5) * total) / faults)) return undefined;
    const rule = FAULT_RULES[planted++ % FAULT_RULES.length];
    job.faults[rule] = (job.faults[rule] ?? 0) + 1;
    return rule;
  }

  /** Writes the CRA files and the tables, and yields the roster, from which `enroll` makes the Enrollment file. */
  async function* writeStaff(cra: StagedFolder, payroll: StagedFile, roster: StagedFile): AsyncGenerator<string> {
    payroll.write(Buffer.from(PAYROLL_TITLES));
    roster.write(Buffer.from(ROSTER_TITLES));
    yield ROSTER_TITLES;
    for (let index = 0; index < employers; index++) {
      const employer = sampleEmployer(index);
      const craFile = cra.add(`${employer}${SAMPLE_MONTH}.txt`);
      for (let member = 0; member < members; ) {
        const text = { cra: '', payroll: '', roster: '' };
        for (const end = Math.min(members, member + MEMBERS_AT_ONCE); member < end; member++) {
          const fault = faultAt(index * members + member);
          const sound = sampleEmployee(seed, index, member, fault !== undefined);
          const employee = fault ? { ...sound, ...SAMPLE_FAULTS[fault](sound) } : sound;
          text.cra += craLines(employee);
          text.payroll += payrollLines(employee, employer);
          text.roster += rosterLine(sound, employer);
        }
        craFile.write(Buffer.from(text.cra));
        payroll.write(Buffer.from(text.payroll));
        roster.write(Buffer.from(text.roster));
        options.onProgress?.({ phase: 'processing', done: index * members + member, total });
        yield text.roster;
      }
    }
  }

  await writeJob(folder, ENTRIES, signal, async (top, cra) => {
    const [payroll, roster, enrollment, config] = ENTRIES.slice(1).map((name) => top.add(name));
    config.write(Buffer.from(SAMPLE_CONFIG));
    const { findings } = await enroll(
      { name: 'roster.csv', bytes: writeStaff(cra, payroll, roster) },
      { config: parse(SAMPLE_CONFIG), output: writableOf((bytes) => enrollment.write(bytes)), signal, tempDir },
    );
    if (findings.length > 0) throw new Error(`The sample's roster breaks the rule ${findings[0].rule}.`);
  });
  return job;
}

/**
 * Writes a made-up job: `cra/`, `payroll.csv`, `rsa-ess.yaml`, and without `state` also `roster.csv` and `enrollment.txt`.
 * Overwrites nothing.
 */
export async function sample(folder: string, options: SampleOptions = {}): Promise<SampleJob> {
  return options.state ? sampleState(folder, options) : sampleMonth(folder, options);
}
