import type { Block } from '../../../records/block.js';
import { SHORT_SSN } from '../../../settings/spec/parse-value.js';
import { isValue } from '../../../values/cell.js';
import { isIssuableSsn } from '../../../values/identity.js';
import type { Context } from '../../context.js';

export function checkIdentity(context: Context, block: Block): void {
  const ssns = block.cells('ssn');
  for (let row = 0; row < block.length; row++) {
    if (ssns[row] >= 0 && ssns[row] < SHORT_SSN && !isIssuableSsn(ssns[row])) {
      context.report(
        'ssn-invalid',
        block,
        row,
        'The SSN is of a kind that is never issued: its area is 000, 666 or 900 and up, or its group or serial is zero.',
        'ssn',
      );
    }
  }
  if (!block.has('pid')) return;
  const pids = block.cells('pid');
  for (let row = 0; row < block.length; row++) {
    if (pids[row] === 0) context.report('pid-zeros', block, row, 'The PID is all zeros.', 'pid');
    else if (isValue(pids[row]) && ssns[row] > 0)
      context.report('pid-with-ssn', block, row, 'The record has both an SSN and a PID.', 'pid');
  }
}
