import { knownField } from '../../records/fields.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { formatCents } from '../../values/cents.js';
import { flow, indented, scalar } from '../yaml-text.js';
import { guess, keyed, marked } from './claim.js';
import { amountIn } from './cra-columns.js';
import type { CraSurvey } from './cra-survey.js';
import { maskedSample } from './masked-sample.js';

const SAMPLE_RECORDS = 3;

/** The key `cra`, under a picture of the first records. `lacking` are the fields that no columns were found for. */
export function craText(survey: CraSurvey, lacking: readonly string[]): string[] {
  const { columns, records, names, recordLength, recordType, trailer, monthlyOnly, contributionProof } = survey;
  const sample = records.slice(0, SAMPLE_RECORDS);
  const inForce = new Set<string>();
  const lines = [...columns].map(([field, span]) => {
    if (monthlyOnly.has(field)) return `# ${field}: ${formatColumns(span)} # not read, since it is for a whole month`;
    const isAmount = knownField(field)?.type === 'amount';
    // Nine digits could be an SSN in the wrong columns.
    const amounts = sample
      .map((record) => amountIn(survey.cell(record, field)))
      .filter((cents) => isAmount && Math.abs(cents) < 1e7);
    const proof = field === 'contribution' ? contributionProof : trailer.has(field) && 'the trailer has its sum';
    const isOpen = !proof && (span.isInDoubt || (field === 'contribution' && !span.item));
    if (!isOpen) inForce.add(field);
    const reasons = [
      proof,
      isOpen && 'nothing proves it',
      span.item && `${span.item} in the copybook`,
      isOpen && span.overpunch && `it also needs overpunch: { ${field}: ${span.overpunch} }`,
      amounts.length > 0 && `reads ${amounts.map(formatCents).join(', ')}`,
    ];
    const why = reasons.filter(Boolean).join('; ') || 'compare with your own layout';
    return marked(`${field}: ${formatColumns(span)}`, { basis: proof ? 'proved' : isOpen ? 'open' : 'guess', why });
  });
  const picture = sample.length === 0 ? [] : maskedSample(sample, columns).map((line) => `#   ${line}`.trimEnd());
  if (picture.length > 0) picture.unshift('# Your first records, with 9 for a digit and x for a letter:');
  const totals = Object.fromEntries(
    [...trailer].filter(([name]) => !monthlyOnly.has(name)).map(([name, span]) => [name, formatColumns(span)]),
  );
  const trailerLine =
    trailer.size > 0
      ? marked(`trailer: ${flow(totals)}`, { basis: 'proved', why: "the file's records come to these figures" })
      : marked('trailer: { count: 2-7, contribution: 8-18 }', {
          basis: 'open',
          why: 'its own columns, if it has totals; none agrees with the records',
        });
  const signed = [...columns].flatMap(([field, { overpunch }]) =>
    overpunch && inForce.has(field) ? [[field, overpunch]] : [],
  );
  return keyed(picture, 'cra', [
    ...(names.template ? [guess(`fileName: ${scalar(names.template)}`, "from your files' names")] : []),
    ...(recordLength
      ? [
          guess(
            `recordLength: ${recordLength}`,
            survey.hasBinary ? 'a packed field may hold the bytes of a line end' : 'the file has no line ends',
          ),
        ]
      : []),
    ...(signed.length > 0 ? [guess(`overpunch: ${flow(Object.fromEntries(signed))}`, 'signed in the copybook')] : []),
    ...(recordType
      ? [guess(`recordType: ${flow(recordType)}`, 'the ends of the file start unlike the other records')]
      : []),
    ...(recordType?.trailer === undefined ? [] : [trailerLine]),
    'columns:',
    ...indented([...lines, ...lacking.map((field) => `# ${field}: FILL IN`)]),
  ]);
}
