import { knownField } from '../../records/fields.js';
import { formatColumns } from '../../settings/documents/scalars.js';
import { formatCents } from '../../values/cents.js';
import { flow, indented, scalar } from '../yaml-text.js';
import { guess, keyed, marked } from './claim.js';
import { amountIn } from './cra-columns.js';
import { type CraSurvey, TRAILER_PROOF } from './cra-survey.js';
import { maskedSample } from './masked-sample.js';

const SAMPLE_RECORDS = 3;
const PICTURE_HEADING = [
  '# The first records of your CRA file, under a ruler of column numbers. For privacy, a digit shows as 9 and a letter',
  '# as x. The capital letters below them mark the columns of each field.',
];

/** The key `cra`, under a picture of the first records. `lacking` are the fields that no columns were found for. */
export function craText(survey: CraSurvey, lacking: readonly string[]): string[] {
  const { columns, records, names, recordLength, recordType, trailer, monthlyOnly, contributionProof } = survey;
  const sample = records.slice(0, SAMPLE_RECORDS);
  const inForce = new Set<string>();
  const lines = [...columns].map(([field, span]) => {
    if (monthlyOnly.has(field))
      return `# ${field}: ${formatColumns(span)} # not used, because the figure is for a whole month and not one pay period`;
    const isAmount = knownField(field)?.type === 'amount';
    // Nine digits could be an SSN in the wrong columns.
    const amounts = sample
      .map((record) => amountIn(survey.cell(record, field)))
      .filter((cents) => isAmount && Math.abs(cents) < 1e7);
    const proof = field === 'contribution' ? contributionProof : trailer.has(field) && TRAILER_PROOF;
    const isOpen = !proof && (span.isInDoubt || (field === 'contribution' && !span.item));
    if (!isOpen) inForce.add(field);
    const reasons = [
      proof,
      isOpen && 'nothing proves these columns, so check them',
      span.item && `the copybook calls it ${span.item}`,
      isOpen && span.overpunch && `it also needs overpunch: { ${field}: ${span.overpunch} }`,
      amounts.length > 0 && `the first records have ${amounts.map(formatCents).join(', ')}`,
    ];
    const why = reasons.filter(Boolean).join('; ') || 'compare these columns with your own layout';
    return marked(`${field}: ${formatColumns(span)}`, { basis: proof ? 'proved' : isOpen ? 'open' : 'guess', why });
  });
  const picture = sample.length === 0 ? [] : maskedSample(sample, columns).map((line) => `#   ${line}`.trimEnd());
  if (picture.length > 0) picture.unshift(...PICTURE_HEADING);
  const totals = Object.fromEntries(
    [...trailer].filter(([name]) => !monthlyOnly.has(name)).map(([name, span]) => [name, formatColumns(span)]),
  );
  const trailerLine =
    trailer.size > 0
      ? marked(`trailer: ${flow(totals)}`, {
          basis: 'proved',
          why: "the totals in these columns of the last line match the file's records",
        })
      : marked('trailer: { count: 2-7, contribution: 8-18 }', {
          basis: 'open',
          why: 'no figure in the last line matches the records; if it has totals, put their columns in place of these',
        });
  const signed = [...columns].flatMap(([field, { overpunch }]) =>
    overpunch && inForce.has(field) ? [[field, overpunch]] : [],
  );
  return keyed(picture, 'cra', [
    ...(names.template ? [guess(`fileName: ${scalar(names.template)}`, 'from the names of your CRA files')] : []),
    ...(recordLength
      ? [
          guess(
            `recordLength: ${recordLength}`,
            survey.hasBinary ? 'a packed field may hold the bytes of a line end' : 'the file has no line ends',
          ),
        ]
      : []),
    ...(signed.length > 0
      ? [guess(`overpunch: ${flow(Object.fromEntries(signed))}`, 'the copybook says that these fields have a sign')]
      : []),
    ...(recordType
      ? [
          guess(
            `recordType: ${flow(recordType)}`,
            'the first or last line of the file seems to be a header or a trailer',
          ),
        ]
      : []),
    ...(recordType?.trailer === undefined ? [] : [trailerLine]),
    'columns:',
    ...indented([
      ...lines,
      ...lacking.map((field) => `# ${field}: FILL IN # its first and last column, if the file has it`),
    ]),
  ]);
}
