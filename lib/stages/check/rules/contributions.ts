import { dollars, formatRate, RATE_SCALE } from '../../../values/cents.js';
import { employerText } from '../../../values/codes.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import type { Rows, Values } from '../rows.js';

export function checkSummer(_context: Context, rows: Rows): void {
  rows.reportWhere((row) => {
    const employer = row.value('employer');
    if (row.value('summer') !== 1 || employer === undefined || employerText(employer).startsWith('T')) return undefined;
    const message = 'The summer flag is 1, but this is not a TRS employer.';
    return { rule: 'summer-position', message, field: 'summer' };
  });
}

/** The rates that a contribution may have. Without any, nothing is expected. */
interface Expectation {
  rates: number[];
  zeroPasses: boolean;
  /** In cents times the rate's scale. */
  tolerance: number;
  whose: string;
}

function expectationOf({ spec, settings }: Context, row: Values): Expectation {
  const [employer, group, reason] = [row.value('employer'), row.value('group'), row.value('reason')];
  const tolerance = settings.of(employer).toleranceCents * RATE_SCALE;
  if (employer === undefined || group === undefined || reason === undefined)
    return { rates: [], zeroPasses: true, tolerance, whose: '' };
  if (spec.nonPensionable.includes(reason))
    return { rates: [0], zeroPasses: true, tolerance, whose: 'non-pensionable pay' };
  const configured = settings.of(employer).ratesOfGroup.get(group) ?? [];
  if (configured.length > 0)
    return { rates: configured, zeroPasses: false, tolerance, whose: `group ${spec.codeBook.textOf(group)}` };
  const payDate = row.value('payDate');
  // A correction of an earlier period bears the rate of that time.
  const dates = payDate === undefined ? [] : [payDate, row.value('periodEnd') ?? payDate];
  const ofDates = dates.flatMap((date) => spec.ratesOn(employerText(employer)[0], date));
  const rates = [...new Set(ofDates)].sort((a, b) => a - b);
  return { rates, zeroPasses: true, tolerance, whose: 'the plan' };
}

function meets({ rates, zeroPasses, tolerance }: Expectation, wages: number, contribution: number): boolean {
  for (let index = 0; index < rates.length; index++)
    if (Math.abs(contribution * RATE_SCALE - wages * rates[index]) <= tolerance) return true;
  return rates.length === 0 || (zeroPasses && contribution === 0);
}

function wrongRate({ rates, whose }: Expectation, wages: number, contribution: number): Problem {
  const share = wages === 0 ? '' : ` (${((100 * contribution) / wages).toFixed(2)}%)`;
  const message = `The contribution is ${dollars(contribution)} on wages of ${dollars(wages)}${share}, where ${whose} has ${rates.map(formatRate).join(' or ')}.`;
  return { rule: 'contribution-rate', message, field: 'contribution' };
}

export function checkContributions(context: Context, rows: Rows): void {
  const { results: expectations, ids } = rows.perDistinct((row) => expectationOf(context, row));
  const allWages = rows.values('wages');
  const contributions = rows.values('contribution');
  const excessWages = rows.values('excessWages');
  for (let index = 0; index < rows.length; index++) {
    const wages = allWages.at(index);
    const contribution = contributions.at(index);
    if (wages === undefined || contribution === undefined) continue;
    if (wages === 0 && contribution !== 0 && excessWages.at(index)) {
      const message = `All the wages are above the IRS limit, yet the contribution is ${dollars(contribution)}.`;
      rows.at(index).report({ rule: 'contribution-on-excess', message, field: 'contribution' });
    } else if (!meets(expectations[ids[index]], wages, contribution)) {
      // An amount that is too large for its field has its own finding.
      const { spec } = context;
      if (Math.abs(wages) <= spec.largest('wages') && Math.abs(contribution) <= spec.largest('contribution'))
        rows.at(index).report(wrongRate(expectations[ids[index]], wages, contribution));
    }
  }
}
