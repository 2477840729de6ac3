// Sorting a sheet can move its titles down among the people, who must not be skipped as headings.
import type { Input } from '../input.js';
import { hasSsn, identityColumns, namesMember } from './identities.js';
import type { Match } from './title-index.js';
import type { TitleRow } from './titles.js';
import { splitRow } from './tokenizer.js';

type Columns = readonly Match[];

const digitCount = (text = ''): number => text.replace(/\D/g, '').length;

function kindOfLine(line: string, delimiter: string, columns: Columns): 'member' | 'doubtful' | 'heading' {
  const identities = identityColumns(columns);
  const cells = splitRow(line, delimiter);
  const read = columns.filter(([{ isMarker }]) => !isMarker);
  const filled = read.filter(([, column]) => cells[column]?.trim());
  // A heading such as "2017-09-29,Payroll register,Page 1" has words where a member has amounts.
  const hasWords = filled.some(([{ type }, column]) => type === 'amount' && /\p{L}{4}/u.test(cells[column]));
  const isFilled = !hasWords && filled.length * 2 > read.length;
  if (isFilled && (namesMember(cells, identities) || identities.some((column) => /\d{7}/.test(cells[column]))))
    return 'member';
  const hasGarbledNumber = identities.some((column) => digitCount(cells[column]) >= 7);
  if (hasGarbledNumber && (isFilled || /\d\.\d\d(?![\d.])/.test(line))) return 'doubtful';
  // A member's row with a fault has amounts beside its SSN, which a heading with a tax number seldom has.
  return (hasSsn(line) ? digitCount(line) > 9 : /\d{9}.*\d\.\d\d/.test(line)) ? 'doubtful' : 'heading';
}

/** Reports the lines above the titles that are, or may be, a member's. */
export function checkHeadings(input: Input, sample: readonly string[], titles: TitleRow, columns: Columns): void {
  for (const [index, line] of sample.slice(0, titles.index).entries()) {
    const kind = kindOfLine(line, titles.delimiter, columns);
    if (kind === 'doubtful')
      input.report(index + 1, {
        rule: 'row-ignored',
        message: "This row above the titles is left out, but may be a member's.",
      });
    if (kind !== 'member') continue;
    const message = `This row seems to be a member's, but stands above the titles on line ${titles.index + 1}.`;
    const fix = 'Move the titles above it, or remove it if it is a heading.';
    input.abandon(index + 1, { rule: 'format-unknown', message, fix });
    return;
  }
}
