import { MASKED_SSN } from '../../../settings/spec/parse-value.js';
import { isIssuableSsn, SHORT_SSN } from '../../../values/identity.js';
import { isMaskedWithDigits } from '../../../values/ssn-mask.js';
import type { Context } from '../../context.js';
import type { Rows } from '../rows.js';

const NEVER_ISSUED =
  'The SSN is of a kind that is never issued: its area is 000, 666 or 900 and up, or its group or serial is zero.';

const MASKED = {
  message: 'The SSN seems to be masked: its first five digits are all 0 or all 9.',
  fix: MASKED_SSN.fix,
};

export function checkIdentity(_context: Context, rows: Rows): void {
  const ssns = rows.values('ssn');
  for (let index = 0; index < rows.length; index++) {
    const ssn = ssns.at(index);
    if (ssn !== undefined && ssn < SHORT_SSN && !isIssuableSsn(ssn))
      rows.at(index).report({
        rule: 'ssn-invalid',
        field: 'ssn',
        ...(isMaskedWithDigits(ssn) ? MASKED : { message: NEVER_ISSUED }),
      });
  }
  for (const row of rows.mayHave('pid') ? rows : []) {
    const pid = row.value('pid');
    if (pid === 0) row.report({ rule: 'pid-zeros', message: 'The PID is all zeros.', field: 'pid' });
    else if (pid && (row.value('ssn') || row.isUnreadable('ssn')))
      row.report({ rule: 'pid-with-ssn', message: 'The record has both an SSN and a PID.', field: 'pid' });
  }
}
