import { isIssuableSsn, SHORT_SSN } from '../../../values/identity.js';
import type { Context } from '../../context.js';
import type { Rows } from '../rows.js';

const NEVER_ISSUED =
  'The SSN is of a kind that is never issued: its area is 000, 666 or 900 and up, or its group or serial is zero.';

export function checkIdentity(_context: Context, rows: Rows): void {
  const ssns = rows.values('ssn');
  for (let index = 0; index < rows.length; index++) {
    const ssn = ssns.at(index);
    if (ssn !== undefined && ssn < SHORT_SSN && !isIssuableSsn(ssn))
      rows.at(index).report({ rule: 'ssn-invalid', message: NEVER_ISSUED, field: 'ssn' });
  }
  for (const row of rows.mayHave('pid') ? rows : []) {
    const pid = row.value('pid');
    if (pid === 0) row.report({ rule: 'pid-zeros', message: 'The PID is all zeros.', field: 'pid' });
    else if (pid && (row.value('ssn') || row.isUnreadable('ssn')))
      row.report({ rule: 'pid-with-ssn', message: 'The record has both an SSN and a PID.', field: 'pid' });
  }
}
