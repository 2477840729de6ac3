import type { Block } from '../../../records/block.js';
import { classify, forRowsWhere, idsOf } from '../../../records/classes.js';
import { largestAmount } from '../../../settings/spec/layout.js';
import { isValue } from '../../../values/cell.js';
import { dollars, formatRate, RATE_SCALE } from '../../../values/cents.js';
import { codeText } from '../../../values/codes.js';
import type { Context } from '../../context.js';

export function checkSummer(context: Context, block: Block): void {
  const isFault = (row: number): boolean =>
    block.at('summer', row) === 1 &&
    isValue(block.at('employer', row)) &&
    !codeText(block.at('employer', row)).startsWith('T');
  forRowsWhere(block, ['employer', 'summer'], isFault, (row) =>
    context.report('summer-position', block, row, 'The summer flag is 1, but this is not a TRS employer.', 'summer'),
  );
}

interface Expectation {
  rates: number[];
  zeroPasses: boolean;
  /** In cents times the rate's scale. */
  tolerance: number;
  whose: string;
}

function expectationOf(context: Context, block: Block, row: number): Expectation {
  const { spec } = context;
  const [employer, group, reason] = [block.at('employer', row), block.at('group', row), block.at('reason', row)];
  const settings = context.settings.of(employer);
  const tolerance = settings.toleranceCents * RATE_SCALE;
  const configured = settings.ratesOfGroup.get(group) ?? [];
  if (![employer, group, reason].every(isValue)) return { rates: [], zeroPasses: true, tolerance, whose: '' };
  if (spec.nonPensionable.includes(reason))
    return { rates: [0], zeroPasses: true, tolerance, whose: 'non-pensionable pay' };
  if (configured.length > 0)
    return { rates: configured, zeroPasses: false, tolerance, whose: `group ${codeText(group)}` };
  // A correction of an earlier period bears the rate of that time.
  const dates = isValue(block.at('payDate', row))
    ? [block.at('payDate', row), block.at('periodEnd', row)].filter(isValue)
    : [];
  const rates = [...new Set(dates.flatMap((date) => spec.ratesOn(codeText(employer)[0], date)))].sort((a, b) => a - b);
  return { rates, zeroPasses: true, tolerance, whose: 'the plan' };
}

function meets({ rates, zeroPasses, tolerance }: Expectation, wages: number, contribution: number): boolean {
  for (let index = 0; index < rates.length; index++)
    if (Math.abs(contribution * RATE_SCALE - wages * rates[index]) <= tolerance) return true;
  return rates.length === 0 || (zeroPasses && contribution === 0);
}

export function checkContributions(context: Context, block: Block): void {
  const classes = classify(block, ['employer', 'group', 'reason', 'payDate', 'periodEnd']);
  const expectations = classes.firstRows.map((row) => expectationOf(context, block, row));
  const ids = idsOf(classes, block.length);
  const [wages, contributions, excess] = [
    block.cells('wages'),
    block.cells('contribution'),
    block.cells('excessWages'),
  ];
  for (let row = 0; row < block.length; row++) {
    if (
      wages[row] === 0 &&
      excess[row] !== 0 &&
      contributions[row] !== 0 &&
      isValue(excess[row]) &&
      isValue(contributions[row])
    ) {
      context.report(
        'contribution-on-excess',
        block,
        row,
        `All the wages are above the IRS limit, yet the contribution is ${dollars(contributions[row])}.`,
        'contribution',
      );
    } else if (!meets(expectations[ids[row]], wages[row], contributions[row])) {
      reportRate(context, block, row, expectations[ids[row]]);
    }
  }
}

function reportRate(context: Context, block: Block, row: number, { rates, whose }: Expectation): void {
  const [wages, contribution] = [block.at('wages', row), block.at('contribution', row)];
  // An amount that is unreadable or too large has its own finding.
  const isReported = context.spec.layouts.contribution.values.some(
    (field) =>
      (field.name === 'wages' || field.name === 'contribution') &&
      Math.abs(block.at(field.name, row)) > largestAmount(field),
  );
  if (isReported) return;
  const share = wages === 0 ? '' : ` (${((100 * contribution) / wages).toFixed(2)}%)`;
  const message = `The contribution is ${dollars(contribution)} on wages of ${dollars(wages)}${share}, where ${whose} has ${rates.map(formatRate).join(' or ')}.`;
  context.report('contribution-rate', block, row, message, 'contribution');
}
