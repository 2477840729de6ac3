import { BY_TITLE, guessed } from '../claim.js';
import { type Amounts, addUp, type SampleColumn, titlesOf } from './columns.js';
import { findPay, type PayFindings } from './pay.js';
import { allUnitsOf, deductionHeaders, isUnits, type PayReading, type Sheet, unitColumnsOf } from './reading.js';
import { LEAVE, reasonOf, stemOf } from './vocabulary.js';

/** The hours of a kind of pay have its title, or else its payment reason. Hours of leave count only where it is paid. */
function pairUnits(pay: PayFindings['pay'], columns: readonly SampleColumn[]): Map<Amounts, SampleColumn[]> {
  const pairs = new Map([...pay.keys()].map((part): [Amounts, SampleColumn[]] => [part, []]));
  const isAlike = (a: string, b: string): boolean => a !== '' && b !== '' && (a.startsWith(b) || b.startsWith(a));
  for (const units of unitColumnsOf(columns)) {
    const isLeave = LEAVE.test(units.words);
    const free = [...pairs].filter(([, taken]) => taken.length === 0).map(([part]) => part);
    const isPaid = ({ cents }: Amounts): boolean =>
      units.cents.every((hours, row) => (hours === 0) === (cents[row] === 0));
    const part =
      free.find(
        (each) => stemOf(each.words) === stemOf(units.words) && stemOf(each.words) !== '' && (!isLeave || isPaid(each)),
      ) ??
      free.find((each) => isAlike(stemOf(each.words), stemOf(units.words)) && isPaid(each)) ??
      free.find(
        ({ words }) =>
          !isLeave && !LEAVE.test(words) && reasonOf(words) !== undefined && reasonOf(words) === reasonOf(units.words),
      );
    if (part) pairs.get(part)?.push(units);
  }
  return pairs;
}

/** Reads a table that has a row for each check. */
export function readPayInColumns({ columns, checkKeys, evidenceFor }: Sheet): PayReading {
  const amounts = columns.filter((column) => column.isNumeric && !isUnits(column));
  const found = findPay(amounts, evidenceFor(checkKeys.map((_, row) => [row])));
  const headers = deductionHeaders(found, () => true);
  const pairs = pairUnits(found.pay, columns);
  const earnings: PayReading['earnings'] = [];
  for (const [part, claim] of found.pay) {
    if (claim.value === undefined) headers.set('wages', { ...claim, value: [part.title] });
    else earnings.push({ ...claim, value: claim.value, wages: part.title, units: titlesOf(pairs.get(part) ?? []) });
  }
  earnings.sort((a, b) => titlesOf(columns).indexOf(a.wages) - titlesOf(columns).indexOf(b.wages));
  const regular = [...found.pay].flatMap(([part, { value = 'regular' }]) => (value === 'regular' ? part : []));
  let units = earnings.length > 0 ? regular.flatMap((part) => pairs.get(part) ?? []) : [];
  const all = allUnitsOf(columns);
  // A column of all the hours would repeat those that other kinds of pay have.
  if (all && earnings.every((earning) => earning.units.length === 0)) {
    headers.set('actualUnits', guessed([all.title], BY_TITLE));
    units = [all];
  }
  const { length } = checkKeys;
  return {
    headers,
    earnings,
    codes: new Map(),
    isNegative: found.isNegative,
    provesCra: found.provesCra,
    rates: found.rateOfCheck,
    regular: addUp(regular, length),
    units: addUp(units, length),
    wages: addUp([...found.pay.keys()], length),
  };
}
