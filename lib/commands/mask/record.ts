import { knownField, NAME_FIELDS } from '../../records/fields.js';
import type { Settings } from '../../settings/config/settings.js';
import type { FileLayout, LayoutField, RecordLayout } from '../../settings/spec/layout.js';
import type { RecordName } from '../../settings/spec/merge.js';
import { fits } from '../../stages/decode/ess/line-type.js';
import { fieldTexts } from '../../stages/decode/ess/structure.js';
import { BLANK } from '../../values/cell.js';
import type { Pseudonyms } from './pseudonyms.js';
import { firstDoubtful, isIdentity, judgeOf, type Verdict } from './verdicts.js';

const ACCENTED = 'É';
const SOME_DATE = '01011970';

/** Keeps only the shape of a text: where it has letters, digits, marks and characters beyond ASCII. */
export function shapeOf(text: string): string {
  return text
    .replace(/[A-Z]/g, 'X')
    .replace(/[a-z]/g, 'x')
    .replace(/\d/g, '9')
    .replace(/[\u0080-\ufefe\uff00-\uffff]/g, ACCENTED);
}

type Role = 'identity' | 'name' | 'text' | 'added';

/** How a field is masked, if it is masked even in a sound line. */
export function roleOf(field: LayoutField, record: RecordName): Role | undefined {
  if (isIdentity(field)) return 'identity';
  if ((NAME_FIELDS as readonly string[]).includes(field.name)) return 'name';
  if (field.type === 'text' || field.type === 'filler') return 'text';
  const isMoney = field.type === 'amount' || field.type === 'sign';
  return record === 'detail' && !isMoney && !knownField(field.name) ? 'added' : undefined;
}

/** A line as it has been read. */
interface Reading {
  texts: string[];
  verdicts: Verdict[];
  fits: boolean;
}

/** Masks one type of record. It keeps only values that it recognises, and a faulty field still breaks the same rule. */
export class RecordMasker {
  /** How many lines were so damaged that other values than identities were replaced too. */
  blurred = 0;
  private readonly record: RecordLayout;
  private readonly judges: ((text: string) => Verdict)[];
  private readonly roles: (Role | undefined)[];
  private readonly identities: number[];
  /** The fields that have a role. */
  private readonly replaced: number[];

  constructor(
    private readonly name: RecordName,
    private readonly layout: FileLayout,
    private readonly settings: Settings,
    private readonly pseudonyms: Pseudonyms,
  ) {
    const record = layout[name];
    this.record = record;
    this.judges = record.fields.map((field) => judgeOf(field, layout, settings.spec));
    this.roles = record.fields.map((field) => roleOf(field, name));
    this.identities = record.fields.flatMap((field, index) => (isIdentity(field) ? index : []));
    this.replaced = this.roles.flatMap((role, index) => (role ? index : []));
  }

  mask(line: string): string {
    const { layout, record } = this;
    const texts = fieldTexts(line, record, layout);
    if (!layout.delimiter && line.length > record.length) texts.push(line.slice(record.length));
    const verdicts = this.judges.map((judge, index) => judge(texts[index] ?? ''));
    // A record that names nobody may have its SSN in other columns.
    if (this.identities.every((at) => !texts[at]?.trim())) for (const at of this.identities) verdicts[at] = 'foreign';
    const reading = { texts, verdicts, fits: fits(line, this.name, layout) };
    if (this.isPlain(line, reading)) return this.maskPlain(line, reading);
    const doubtful = firstDoubtful(record.fields, verdicts, reading.fits);
    if (doubtful < record.fields.length) this.blurred++;
    const masked = texts.map((text, index) =>
      index < record.fields.length ? this.maskField(reading, index, index >= doubtful) : shapeOf(text),
    );
    return masked.join(layout.delimiter ?? '');
  }

  /** Whether only the fields that are always replaced can say who this is, as in nearly every line. */
  private isPlain(line: string, { texts, verdicts, fits }: Reading): boolean {
    if (!fits || this.layout.delimiter) return false;
    const ssn = texts[this.identities[0]] ?? '';
    const isSsnRepeated = ssn.trim() !== '' && line.includes(ssn, line.indexOf(ssn) + 1);
    return !isSsnRepeated && verdicts.every((verdict) => verdict === 'sound');
  }

  private maskPlain(line: string, reading: Reading): string {
    let masked = '';
    let copied = 0;
    for (const index of this.replaced) {
      const { start, width } = this.record.fields[index];
      masked += line.slice(copied, start) + this.maskField(reading, index, false);
      copied = start + width;
    }
    const { length } = this.record;
    return masked + line.slice(copied, length) + (line.length > length ? shapeOf(line.slice(length)) : '');
  }

  private maskField(reading: Reading, index: number, isDoubtful: boolean): string {
    const field = this.record.fields[index];
    const text = reading.texts[index];
    const verdict = reading.verdicts[index];
    const role = this.roles[index];
    if (verdict === 'foreign' || role === 'text') return shapeOf(text);
    if (field.name === 'recordType') return text;
    if (role === 'identity') return this.maskIdentity(field, text, isDoubtful && !reading.fits);
    if (isDoubtful && !reading.fits) return shapeOf(text);
    if (role === 'name') return this.maskName(field, text, this.identities.map((at) => reading.texts[at]).join());
    const isInDoubt = (isDoubtful || this.runsIntoFault(reading, index)) && this.couldBeStray(field, text, verdict);
    return role || isInDoubt || this.mayHoldIdentity(reading, index) ? this.standIn(field, text, verdict) : text;
  }

  private maskIdentity(field: LayoutField, text: string, isBlurred: boolean): string {
    const { pseudonyms } = this;
    if (field.type === 'ssn')
      return /^\d+$/.test(text) ? pseudonyms.ssn(text) : text.replace(/\d+/, (digits) => pseudonyms.ssn(digits));
    if (/^ *$/.test(text)) return text;
    if (text.trim() === '' || isBlurred || (text.length < field.width && !this.layout.delimiter)) return shapeOf(text);
    return pseudonyms.pid(text.trim(), field.width);
  }

  /** A made-up name with the faults of the real one: its periods, its accents, its leading spaces, its excess. */
  private maskName(field: LayoutField, text: string, owner: string): string {
    const name = text.trim();
    if (name === '') return text;
    const faults = shapeOf(name.replace(/[ -\-/-~]/g, ''));
    const indent = field.alignRight ? '' : text.slice(0, text.indexOf(name));
    const after = field.alignRight
      ? text.slice(text.trimEnd().length)
      : text.slice(text.trimEnd().length).replaceAll(' ', '');
    const hasOwnLength = this.layout.delimiter ? text.length > field.width : text.length < field.width;
    const room = (hasOwnLength ? text.length : field.width) - indent.length - faults.length - after.length;
    const letters = this.pseudonyms.name(name, owner);
    const made = indent + (hasOwnLength ? letters.padEnd(room, letters) : letters).slice(0, room) + faults + after;
    if (this.layout.delimiter) return made;
    return field.alignRight ? made.padStart(text.length) : made.padEnd(text.length);
  }

  /** Whether the field's digits run on into a faulty field, as a misplaced SSN's would. Two adjacent dates do not count. */
  private runsIntoFault({ texts, verdicts }: Reading, index: number): boolean {
    const { fields } = this.record;
    const joins = (left: number, other: number): boolean =>
      (verdicts[other] ?? 'sound') !== 'sound' &&
      /^\d\d$/.test(`${texts[left]?.at(-1)}${texts[left + 1]?.[0]}`) &&
      !(fields[index].type === 'date' && fields[other].type === 'date' && verdicts[other] === 'miswritten');
    return !this.layout.delimiter && (joins(index - 1, index - 1) || joins(index, index + 1));
  }

  /** Whether a field that is not the SSN's has digits that could be one. */
  private mayHoldIdentity({ texts, verdicts }: Reading, index: number): boolean {
    const text = texts[index];
    if (this.record.fields[index].type === 'label') {
      const isAmiss = verdicts[index + 1] !== 'sound' || this.identities.some((at) => verdicts[at] !== 'sound');
      return isAmiss && /\d{3}/.test(text) && !this.isConfiguredGroup(text);
    }
    const ssn = texts[this.identities[0]];
    return text.length >= 9 && ssn !== undefined && text.includes(ssn) && /^(?!000)\d{9}$/.test(ssn);
  }

  /** Whether this value could be misplaced digits or letters. A real date or a known code could not. */
  private couldBeStray(field: LayoutField, text: string, verdict: Verdict): boolean {
    if (verdict !== 'sound') return true;
    if (field.type === 'amount') return field.impliedDecimals || /[1-9]\d{5}/.test(text);
    if (field.type === 'code') return !this.settings.spec.codes.has(field.name);
    return field.type === 'label' && !this.isConfiguredGroup(text);
  }

  private isConfiguredGroup(text: string): boolean {
    const group = this.layout.codeBook.tryPack(text.trim());
    return [...this.settings.of(BLANK).classifications.values()].some(({ code }) => code === group);
  }

  /** A replacement that reveals nothing, and that passes or fails the rules as the real text does. */
  private standIn(field: LayoutField, text: string, verdict: Verdict): string {
    if (verdict === 'miswritten' || text.trim() === '') return shapeOf(text);
    if (field.type === 'date') return text.replace(/\d{8}/, SOME_DATE);
    if (field.type === 'amount' || field.type === 'flag') return text.replace(/\d/g, '0');
    const [first] = Object.values(this.settings.spec.whole.codes[field.name] ?? {});
    if (!first || verdict === 'unknown') return text.replace(/\w/g, 'X');
    return field.alignRight ? first.code.padStart(text.length) : first.code.padEnd(text.length);
  }
}
