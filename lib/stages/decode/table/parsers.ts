// What the text of a cell means in a table, where the configuration and the staff list add to a field's usual forms.

import type { Block } from '../../../records/block.js';
import { SSN_MASK } from '../../../records/column-names.js';
import { allWithin } from '../../../records/columns.js';
import type { TableSettings } from '../../../settings/config/table-settings.js';
import { cellText, type Dialect, inputParser, type ValueParser } from '../../../settings/spec/parse-value.js';
import { CodeTable } from '../../../settings/spec/spec.js';
import { BLANK, isValue, Unreadable } from '../../../values/cell.js';
import { employeeKeyOf } from '../../../values/employee-id.js';
import { isMaskedWithDigits, packSsnMask } from '../../../values/ssn-mask.js';
import { titleKey } from '../../../values/words.js';
import { digitsReader, type FastReader, readDecimal } from '../cells/fast-numbers.js';
import { payCodeValue } from '../register/pay-codes.js';
import { EMPLOYEE_KEY_FIELD, HAS_PAY_CODE, reportedFieldOf, type TableField } from './helper-fields.js';

export interface CellParser {
  parse: ValueParser;
  fast?: FastReader;
}

const UNLISTED_PAY_CODE = new Unreadable(
  'is a pay code that the configuration does not list',
  'field-invalid',
  'Add it under values.reason in the configuration, with its meaning: a payment reason such as regular, or contribution, rsa1 or skip.',
);

/** An unlisted code must not pass for one of RSA's, or a tax would be reported as pay. */
function payCodeParser(tables: TableSettings, { spec }: Dialect, parseReason: ValueParser): ValueParser {
  const listed = tables.translations.get('reason') ?? new Map<string, string>();
  const hasOwnNumbers = [...listed.keys()].some((code) => /^\d+$/.test(code));
  return (raw) => {
    const spelling = CodeTable.spelling(cellText(raw));
    const other = tables.otherPayCodes.get(spelling);
    if (other) return payCodeValue(other.meaning);
    const isOfRsa = spec.codes.get('reason')?.find(spelling) !== undefined && !(hasOwnNumbers && /^\d/.test(spelling));
    return cellText(raw) === '' || listed.has(spelling) || isOfRsa ? parseReason(raw) : UNLISTED_PAY_CODE;
  };
}

/** A masked SSN comes out below zero, and `separateMasks` moves it to its own column. */
function maskedSsnParser(parseSsn: ValueParser): ValueParser {
  return (raw) => {
    const ssn = parseSsn(raw);
    const mask = ssn instanceof Unreadable ? packSsnMask(cellText(raw)) : undefined;
    return mask === undefined ? ssn : -1 - mask;
  };
}

export function separateMasks(block: Block): void {
  if (!block.has('ssn') || allWithin(block, 'ssn', 10_000, 999_989_999)) return;
  const [ssns, masks] = [block.edit('ssn'), block.edit(SSN_MASK)];
  for (let row = 0; row < block.length; row++) {
    if (isMaskedWithDigits(ssns[row])) masks[row] = packSsnMask(String(ssns[row] % 10_000)) ?? BLANK;
    else if (ssns[row] < 0 && ssns[row] !== BLANK) masks[row] = -1 - ssns[row];
    else continue;
    ssns[row] = BLANK;
  }
}

function negated({ parse, fast }: CellParser): CellParser {
  const fastNegated: FastReader = (cells, values) => {
    const isAll = fast?.(cells, values) ?? false;
    for (let row = 0; row < cells.count; row++) values[row] = 0 - values[row];
    return isAll;
  };
  return {
    parse(raw) {
      const cents = parse(raw);
      return typeof cents === 'number' && isValue(cents) ? 0 - cents : cents;
    },
    fast: fast && fastNegated,
  };
}

/** Makes the parsers of one table. */
export class TableParsers {
  constructor(
    private readonly dialect: Dialect,
    private readonly readsMasks: boolean,
    /** A column under `skipRows` reads as 0, or as a place in this list counted from 1. */
    readonly skipped: readonly { title: string; value: string }[],
  ) {}

  private skipParser({ skipRules }: TableSettings, column: string): ValueParser {
    const { title = '', values } = skipRules.findLast((rule) => titleKey(rule.title) === column) ?? {};
    return (raw) => {
      const value = values?.get(CodeTable.spelling(cellText(raw)));
      if (value === undefined) return 0;
      return 1 + this.skipped.findIndex((each) => each.title === title && each.value === value);
    };
  }

  of(field: TableField, tables: TableSettings): CellParser {
    if (field.isMarker) return { parse: () => (field === HAS_PAY_CODE ? tables.deductionSign : 1) };
    if (field.skipColumn !== undefined) return { parse: this.skipParser(tables, field.skipColumn) };
    if (field === EMPLOYEE_KEY_FIELD)
      return { parse: (raw) => (cellText(raw) === '' ? BLANK : employeeKeyOf(cellText(raw))), fast: digitsReader(1) };
    const { translations } = tables;
    const parse = inputParser(reportedFieldOf(field), { ...this.dialect, translations });
    if (field.name === 'reason' && tables.otherPayCodes.size > 0)
      return { parse: payCodeParser(tables, this.dialect, parse) };
    const usualFast = field.type === 'amount' ? readDecimal : field.type === 'ssn' ? digitsReader(9, 9) : undefined;
    const fast = translations.has(reportedFieldOf(field).name) ? undefined : usualFast;
    if (field.type === 'ssn' && this.readsMasks) return { parse: maskedSsnParser(parse), fast };
    return field.kind === 'withheld' && tables.deductionSign < 0 ? negated({ parse, fast }) : { parse, fast };
  }
}
