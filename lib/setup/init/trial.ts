// Converts the user's files with the proposed configuration, to show which findings they would get.

import { placeOf } from '../../findings/finding.js';
import { runFiles } from '../../pipeline/read-files.js';
import { Run } from '../../pipeline/run.js';
import type { StageOptions } from '../../pipeline/stage-options.js';
import { checkRules } from '../../pipeline/transforms/check-rules.js';
import { decodeRecords } from '../../pipeline/transforms/decode-records.js';
import { mapCra } from '../../pipeline/transforms/map-cra.js';
import type { Report } from '../../report/report.js';
import { printable } from '../../report/wording.js';
import type { Config } from '../../settings/config/schema.js';
import { documentFromText } from '../../settings/documents/read.js';
import type { Spec } from '../../settings/spec/spec.js';
import { withThousands } from '../../values/cents.js';
import { plural } from '../../values/words.js';
import type { DraftOptions } from '../drafting.js';
import type { Observations } from './observe.js';

const MOST_RULES_NAMED = 4;
const PLANS = ['ERS', 'TRS', 'JRF'] as const;

/** The findings that mean that a column of money is not what the proposal takes it for. */
const REFUTING = ['contribution-rate', 'contribution-mismatch', 'gross-mismatch', 'deduction-sign'];

/** The proposal with placeholders for what is still to be filled in, so that the rest can be tried. They go into no file. */
function completed(text: string, { layouts, whole }: Spec): Config {
  const { spec, staff, ...config } = documentFromText(text, 'the proposal').value as Config;
  const groupWidth = layouts.contribution.values.find(({ name }) => name === 'group')?.width;
  const fitsGroup = (code: string): boolean => /^[!-~]+$/.test(code) && code.slice(0, groupWidth) === code;
  const placeholders = {
    group: 'TRIAL'.slice(0, groupWidth),
    actualUnits: 1,
    fullTimeUnits: 1,
    rateOfPay: 0,
    rateType: 'per-period' in whole.codes.rateType ? 'per-period' : (Object.keys(whole.codes.rateType)[0] ?? '0'),
  };
  const needed = Object.entries(placeholders).filter(([field]) => new RegExp(`^ *# ${field}: `, 'm').test(text));
  const lacksRate = needed.some(([field]) => field.startsWith('rate'));
  const silenced = ['payroll-outside', ...(lacksRate ? ['wages-implausible', 'overtime-cap'] : [])];
  const groups = Object.entries(config.groups ?? {}).map(([code, entry], index) => [
    code,
    { ...(entry as object), group: fitsGroup(code) ? code : `#${index}` },
  ]);
  return {
    ...config,
    groups: Object.fromEntries(groups),
    defaults: { ...Object.fromEntries(needed), ...config.defaults },
    rules: Object.fromEntries(silenced.map((rule) => [rule, 'off'])),
  };
}

/** Undefined if there is no pay to convert, or its columns are still open. */
export async function convertSample(
  text: string,
  seen: Observations,
  given: DraftOptions,
): Promise<Report | undefined> {
  const payrolls = seen.payrolls.map(({ source }) => source.file);
  const craFiles = seen.cra?.files.map(({ source }) => source.file) ?? [];
  const config = completed(text, seen.spec);
  const hasWages =
    config.earnings ||
    config.headers?.wages ||
    config.cra?.columns?.wages ||
    seen.payrolls.some(({ usualFields }) => usualFields.has('wages'));
  const lacksContribution = seen.cra?.columns.has('contribution') && !config.cra?.columns?.contribution;
  if (!hasWages || lacksContribution || payrolls.length + craFiles.length === 0) return undefined;
  const has = (field: string): boolean =>
    seen.cra?.columns.has(field) || seen.payrolls.some(({ fields }) => fields.has(field));
  const isNamed = (seen.cra?.names.codes.length ?? 0) > 0 || has('employer');
  const isDated = (seen.cra?.names.months.length ?? 0) > 0 || has('payDate');
  const staff = seen.staff && seen.staff.basis !== 'open' ? [seen.staff.value.source.file] : [];
  const sideFiles = {
    payroll: craFiles.length > 0 ? payrolls : [],
    staff,
    enrollment: [],
    history: [],
    changesSince: [],
  };
  const run = new Run().join();
  const { encoding, sheet, tempDir, signal } = given;
  const options: StageOptions = {
    config: { ...config, schedule: isDated ? config.schedule : undefined },
    // The plan and the dates may be placeholders too, so any published rate passes.
    spec: { ...seen.spec.given, rates: PLANS.map((plan) => ({ plan, percent: [...seen.rates] })) },
    employer: isNamed ? undefined : 'TXYZ',
    ...(isDated ? {} : { payDate: '2022-01-31', period: '2022-01-01..2022-01-31' }),
    encoding,
    sheet,
    tempDir,
    signal,
    regroup: true,
    wiring: { run, sideFiles },
  };
  try {
    for await (const _ of runFiles(
      craFiles.length > 0 ? craFiles : payrolls,
      options,
      decodeRecords(),
      mapCra(),
      checkRules(),
    ));
    return run.report();
  } finally {
    run.leave();
  }
}

/** The finding that most of the details have, if it shows that the money is misread. */
export function refutationIn({ rules, totals }: Report): string | undefined {
  return REFUTING.find(
    (rule) => rules[rule] && (rules[rule].errors + rules[rule].warnings) * 2 > totals.details && totals.details > 3,
  );
}

export function describeTrial({ totals, rules, findings, errors, warnings }: Report): string[] {
  const money = `wages ${withThousands(totals.wages)} and contributions ${withThousands(totals.contribution)}`;
  const outcome =
    errors > 0
      ? plural(errors, 'error')
      : `${plural(totals.members, 'member')}, ${money}, with ${warnings === 0 ? 'no finding' : plural(warnings, 'warning')}`;
  const examples = Object.entries(rules)
    .sort(([, a], [, b]) => b.errors - a.errors)
    .slice(0, MOST_RULES_NAMED)
    .flatMap(([rule, count]) => {
      const first = findings.find((finding) => finding.rule === rule);
      return first
        ? `The trial has ${rule} ${plural(count.errors + count.warnings, 'time')}, first at ${placeOf(first)}: ${printable(first.message)}`
        : [];
    });
  return [
    `A trial conversion, with placeholders for the groups and defaults that you have yet to fill in, gives ${outcome}.`,
    ...examples,
  ];
}
