// What a text means in a field of an ESS record, which is much stricter than a table.
import { BLANK, Unreadable } from '../../values/cell.js';
import { parseImpliedAmount } from '../../values/cents.js';
import { parseEssDate } from '../../values/dates.js';
import type { FileLayout, LayoutField } from './layout.js';
import { NOT_A_FLAG, NOT_AN_SSN, parseEmployer, parsePid, type ValueParser } from './parse-value.js';

function essAmountParser(field: LayoutField, layout: FileLayout): ValueParser {
  const digits = field.impliedDecimals ? '\\d+' : '\\d+\\.\\d\\d';
  const pattern = new RegExp(field.padding === ' ' || layout.delimiter ? `^ *${digits} *$` : `^${digits}$`);
  const example = `${field.impliedDecimals ? '123450' : '1234.50'}${field.padding === '0' ? ', filled with zeros' : ''}`;
  const wrong = new Unreadable(`is not an unsigned amount like ${example}`);
  return (text) => (pattern.test(text) ? parseImpliedAmount(text.trim(), false) : wrong);
}

function essParserOfType(field: LayoutField, layout: FileLayout): ValueParser {
  const trimmed = (text: string): string => (field.alignRight ? text.trimStart() : text.trimEnd());
  switch (field.type) {
    case 'ssn':
      return (text) => (/^\d{9}$/.test(trimmed(text)) ? Number(text) : NOT_AN_SSN);
    case 'pid':
      return (text) => parsePid(field.padding === '0' ? text : trimmed(text));
    case 'employer':
      return (text) => parseEmployer(trimmed(text));
    case 'date':
      return (text) => parseEssDate(trimmed(text));
    case 'flag':
      return (text) => (/^[01]$/.test(trimmed(text)) ? Number(text) : NOT_A_FLAG);
    case 'amount':
      return essAmountParser(field, layout);
    default:
      return (text) =>
        /^[!-~][ -~]*$/.test(trimmed(text))
          ? layout.codeBook.tryPack(trimmed(text))
          : new Unreadable('is not a code in its columns');
  }
}

/** The parser of a field in an ESS record, which takes only what the layout allows. */
export function essParser(field: LayoutField, layout: FileLayout): ValueParser {
  if (field.type === 'sign') {
    const signs = new Map([
      [layout.increase.trim(), 1],
      [layout.decrease.trim(), -1],
    ]);
    const wrong = new Unreadable(`is not "${layout.increase}" or "${layout.decrease}"`);
    return (text) => signs.get(text.trim()) ?? (text.trim() ? wrong : BLANK);
  }
  const parse = essParserOfType(field, layout);
  return (text) => (/^ *$/.test(text) ? BLANK : parse(text));
}
