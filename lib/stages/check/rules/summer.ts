import { planLetterOf } from '../../../values/codes.js';
import type { Context } from '../../context.js';
import type { Rows } from '../rows.js';

export function checkSummer(_context: Context, rows: Rows): void {
  rows.reportWhere((row) => {
    const employer = row.value('summer') === 1 ? row.similarEmployer() : undefined;
    if (employer === undefined || planLetterOf(employer) === 'T') return undefined;
    const message = 'The summer flag is 1, but this is not a TRS employer.';
    return { rule: 'summer-position', message, field: 'summer' };
  });
}
