import { dollars } from '../../../values/cents.js';
import { formatRate, RATE_SCALE } from '../../../values/rates.js';
import type { Context } from '../../context.js';
import type { Problem } from '../../reporter.js';
import { ratesOf } from '../../shared/rates.js';
import type { Row, Rows, Values } from '../rows.js';

/** The rates that a contribution may have. If there are none, any contribution passes. */
interface Expectation {
  rates: number[];
  zeroPasses: boolean;
  /** In cents times the rate's scale. */
  tolerance: number;
  whose: string;
}

function expectationOf(context: Context, row: Values): Expectation {
  const { spec, settings } = context;
  const [employer, group, reason] = [row.similarEmployer(), row.value('group'), row.value('reason')];
  const tolerance = settings.of(employer).toleranceCents * RATE_SCALE;
  if (employer === undefined || group === undefined || reason === undefined)
    return { rates: [], zeroPasses: true, tolerance, whose: '' };
  if (spec.nonPensionable.includes(reason))
    return { rates: [0], zeroPasses: true, tolerance, whose: 'non-pensionable pay' };
  const ofGroup = ratesOf(context, employer, group, []);
  if (ofGroup.areConfigured)
    return { rates: ofGroup.rates, zeroPasses: false, tolerance, whose: `group ${spec.codeBook.textOf(group)}` };
  const payDate = row.value('payDate');
  // A correction of an earlier period bears the rate of that time.
  const dates = payDate === undefined ? [] : [payDate, row.value('periodEnd') ?? payDate];
  return { rates: ratesOf(context, employer, group, dates).rates, zeroPasses: true, tolerance, whose: 'the plan' };
}

function isExpected({ rates, zeroPasses, tolerance }: Expectation, wages: number, contribution: number): boolean {
  for (let index = 0; index < rates.length; index++)
    if (Math.abs(contribution * RATE_SCALE - wages * rates[index]) <= tolerance) return true;
  return rates.length === 0 || (zeroPasses && contribution === 0);
}

const ON_EXCESS_FIX =
  "If the member has passed the limit, refund what was withheld on the wages above it, and retype the contribution. If not, the year's earlier wages are counted too high: look at --history and the YTD Wages column. If the member is exempt, list the SSN in the file that irsExempt names in the configuration.";
const STOPPED_AT_LIMIT_FIX =
  "At this pay the member may have reached the IRS limit, where contributions stop. Pass the fiscal year's files already sent as --history FOLDER. Otherwise retype the wages or the contribution from the pay stub.";

/** Whether a year of such wages would pass the IRS limit. */
function isHighPay({ spec }: Context, row: Row, wages: number): boolean {
  const [payDate, cycle] = [row.value('payDate'), spec.cycleOf(row.value('frequency'))];
  return (
    payDate !== undefined && wages * (cycle?.periodsPerYear ?? 0) > spec.nearestIrsLimit(spec.fiscalYearOf(payDate))
  );
}

function wrongRate(context: Context, row: Row, expectation: Expectation): Problem {
  const { rates, whose } = expectation;
  const [wages = 0, contribution = 0, excess = 0] = [
    row.value('wages'),
    row.value('contribution'),
    row.value('excessWages'),
  ];
  const problem = { rule: 'contribution-rate', field: 'contribution' } as const;
  if (excess !== 0 && contribution !== 0 && isExpected(expectation, wages + excess, contribution)) {
    const message = `The contribution of ${dollars(contribution)} is on all the pay of ${dollars(wages + excess)}, but ${dollars(excess)} of that is above the IRS limit, where no contribution is due.`;
    return { ...problem, message, fix: ON_EXCESS_FIX };
  }
  // A percentage above 100 helps nobody, and could give away an SSN that was read as the contribution.
  const share =
    Math.abs(contribution) <= Math.abs(wages) && wages !== 0 ? ` (${((100 * contribution) / wages).toFixed(2)}%)` : '';
  const message = `The contribution is ${dollars(contribution)} on wages of ${dollars(wages)}${share}, where ${whose} has ${rates.map(formatRate).join(' or ')}.`;
  const mayHaveStopped =
    excess === 0 &&
    contribution >= 0 &&
    contribution * RATE_SCALE < wages * Math.min(...rates) &&
    isHighPay(context, row, wages);
  return { ...problem, message, fix: mayHaveStopped ? STOPPED_AT_LIMIT_FIX : undefined };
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
    } else if (!isExpected(expectations[ids[index]], wages, contribution)) {
      // An amount that is too large for its field has its own finding.
      const { spec } = context;
      if (Math.abs(wages) <= spec.largest('wages') && Math.abs(contribution) <= spec.largest('contribution'))
        rows.at(index).report(wrongRate(context, rows.at(index), expectations[ids[index]]));
    }
  }
}
