// Reads a staff list as `enroll` does, with the product's own decoder and mapper.

import type { Finding } from '../../findings/finding.js';
import { refusal } from '../../learning/passes.js';
import { Block } from '../../records/block.js';
import { fillBlanks, hasBlanks } from '../../records/columns.js';
import { newCoverage } from '../../records/coverage.js';
import { Sources } from '../../records/sources.js';
import type { Settings } from '../../settings/config/settings.js';
import { type Context, createContext } from '../../stages/context.js';
import { Decoder } from '../../stages/decode/decoder.js';
import { MAPPERS } from '../../stages/map/mapper.js';
import { isValue } from '../../values/cell.js';
import { withThousands } from '../../values/cents.js';
import { SHORT_SSN } from '../../values/identity.js';
import type { Source } from '../drafting.js';

/** Both files are held in memory, to find each person in the other. */
export const MOST_PEOPLE = 100_000;
export const TOO_MANY_PEOPLE = `limit-exceeded: there are more than ${withThousands(MOST_PEOPLE)} people. Learn from one employer's file and table.`;

export interface StaffTable extends Pick<Context, 'scratch'> {
  source: Source;
  /** For rows that name none, or BLANK. */
  employer: number;
}

interface StaffFacts {
  /** The fields that a column of the table gives. */
  given: ReadonlySet<string>;
  lacksEmployer: boolean;
  hasShortSsns: boolean;
  errors: number;
  firstError?: Finding;
}

/** `onRows` gets the details in the order that `enroll` writes them. A block is good only during the call. */
export async function readStaff(
  { source, scratch, employer }: StaffTable,
  settings: Settings,
  onRows: (rows: Block, context: Context) => void,
): Promise<StaffFacts> {
  const facts = { lacksEmployer: false, hasShortSsns: false, errors: 0 };
  let lastError: Finding | undefined;
  const onFinding = (finding: Finding): void => {
    if (finding.severity !== 'error') return;
    facts.errors++;
    lastError = finding;
  };
  const shared = { settings, coverage: newCoverage(), sources: new Sources(), scratch };
  const context = createContext(shared, { isWriting: true, onFinding });
  const decoder = new Decoder(context, source.name, { role: 'convert', kind: 'enrollment' });
  const byEmployer = new Map<number, Block[]>();
  const gather = (blocks: Iterable<Block>): void => {
    for (const block of blocks) {
      facts.lacksEmployer ||= hasBlanks(block, 'employer');
      facts.hasShortSsns ||= block.cells('ssn').some((ssn) => isValue(ssn) && ssn >= SHORT_SSN);
      fillBlanks(block, 'employer', employer);
      for (const code of new Set(block.cells('employer'))) {
        const own = block.filter((row) => block.at('employer', row) === code);
        byEmployer.set(code, [...(byEmployer.get(code) ?? []), own]);
      }
    }
    if (decoder.input.rowCount > MOST_PEOPLE) throw refusal(source, 0, TOO_MANY_PEOPLE);
  };
  for await (const lines of source.lines()) gather(decoder.push(lines));
  gather(decoder.end());
  const { abandoned, rowCount, source: read } = decoder.input;
  if (read.form !== 'table' || abandoned || rowCount === 0) {
    const why = read.form === 'table' ? `${lastError?.message ?? ''} ${lastError?.fix ?? ''}` : 'This is an ESS file.';
    const expected = 'The staff list must have titles, and a row with the SSN or PID for each enrollment.';
    throw refusal(source, 0, `${expected} ${why}`.trimEnd());
  }
  const mapper = new MAPPERS.enrollment(context, {});
  for (const [code, input] of byEmployer)
    for (const item of mapper.map({ employers: [code], input, payroll: [] }))
      if (item instanceof Block) onRows(item, context);
  return { ...facts, given: new Set(read.fields.keys()), firstError: context.faults.firstError };
}
