import { RsaEssError } from '../values/errors.js';

export type Severity = 'error' | 'warning';

/** One fault in the data. It never holds a full SSN or an input line. */
export interface Finding {
  /** A rule of the catalogue, or the id of a custom rule. */
  rule: string;
  severity: Severity;
  file?: string;
  line?: number;
  /** The field's place in a fixed-width record, such as `11-19`. */
  columns?: string;
  field?: string;
  employer?: string;
  /** A masked SSN or PID, such as `***-**-0001`. */
  member?: string;
  /** The member's pay date, such as `2017-09-29`, once it is known. */
  payDate?: string;
  /** The member's employee number, if the input has a column for it. */
  employeeId?: string;
  /** What is wrong. */
  message: string;
  /** What to do about it. */
  fix: string;
}

export function placeOf(finding: Finding): string {
  return [finding.file, finding.line].filter((part) => part !== undefined).join(':');
}

/** Fails a stream whose data had errors. The `finding` events give all of them. */
export class DataError extends RsaEssError {
  override name = 'DataError';

  constructor(readonly finding: Finding) {
    const place = placeOf(finding) || 'the input';
    super('RSA_ESS_DATA', `The data has errors. The first is ${finding.rule} at ${place}: ${finding.message}`);
  }
}
