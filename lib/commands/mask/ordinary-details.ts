// The fast path of `RecordMasker`. It judges fields with the same `judgeOf`, so the two agree on what is sound.

import type { FileLayout, LayoutField } from '../../settings/spec/layout.js';
import type { Spec } from '../../settings/spec/spec.js';
import { writeDigits } from '../../values/digits.js';
import type { ByteBuffer } from '../byte-buffer.js';
import { CachedTest } from './cached-test.js';
import { MOST_DIGITS, type Pseudonyms } from './pseudonyms.js';
import { roleOf } from './record.js';
import { isIdentity, judgeOf } from './verdicts.js';

const [DETAIL, ZERO] = [0x44, 0x30];
const NONE = -1;

/** The number in a sound SSN or PID, which has one run of digits, or `NONE` if it is blank. */
function numberAt(bytes: Buffer, from: number, to: number): number {
  let number = NONE;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0) number = number === NONE ? digit : (Math.imul(number, 10) + digit) | 0;
  }
  return number;
}

/** Working space for `isRepeated`, which leaves it all zeros. */
const fieldWords = new Uint8Array(1024);
const hashOfWordAt = (view: DataView, at: number): number => Math.imul(view.getInt32(at, true), 0x9e3779b1) >>> 22;

/** Whether a line has the text of a field, which is at least four wide, in other columns too. */
function isRepeated({ bytes, view }: ByteBuffer, start: number, end: number, field: LayoutField): boolean {
  const { width } = field;
  const own = start + field.start;
  const stride = width - 3;
  // Any copy covers a word that starts at a multiple of the stride, so only those that the field has need a closer look.
  for (let at = own; at < own + stride; at++) fieldWords[hashOfWordAt(view, at)] = 1;
  let isFound = false;
  for (let at = start; at <= end - 4; at += stride) {
    if (fieldWords[hashOfWordAt(view, at)] === 0) continue;
    for (let copy = Math.max(start, at - stride + 1); copy <= Math.min(at, end - width); copy++) {
      let same = 0;
      while (copy !== own && same < width && bytes[copy + same] === bytes[own + same]) same++;
      isFound ||= same === width;
    }
  }
  for (let at = own; at < own + stride; at++) fieldWords[hashOfWordAt(view, at)] = 0;
  return isFound;
}

/** Tests that a field is sound, and that it either is an identity or needs no replacing. */
function testOf(field: LayoutField, layout: FileLayout, spec: Spec): CachedTest {
  const judge = judgeOf(field, layout, spec);
  // This path replaces only short identities, so any other field that needs replacing must be blank.
  const mustBeBlank = isIdentity(field) ? field.width > MOST_DIGITS : roleOf(field, 'detail') !== undefined;
  return new CachedTest([field], ({ bytes }, start) => {
    const text = bytes.toString('latin1', start + field.start, start + field.end);
    return judge(text) === 'sound' && (!mustBeBlank || /^ *$/.test(text));
  });
}

/** Masks, in their bytes, the details in which every field is sound and only the SSN and the PID need replacing. */
export class OrdinaryDetails {
  private readonly length: number;
  private readonly isOrdinary: CachedTest;
  private readonly identities: LayoutField[];
  /** Working space, with a number for each identity. */
  private readonly numbers: Int32Array;

  /** Undefined if the layout has no such details. */
  static of(layout: FileLayout, spec: Spec, pseudonyms: Pseudonyms): OrdinaryDetails | undefined {
    const first = layout.detail.fields.find(isIdentity);
    return !layout.delimiter && first && first.width >= 4 ? new OrdinaryDetails(layout, spec, pseudonyms) : undefined;
  }

  private constructor(
    layout: FileLayout,
    spec: Spec,
    private readonly pseudonyms: Pseudonyms,
  ) {
    const { fields, length } = layout.detail;
    this.length = length;
    this.identities = fields.filter(isIdentity);
    this.numbers = new Int32Array(this.identities.length);
    const fieldTests = fields.map((field) => testOf(field, layout, spec));
    // Most lines look like an earlier one as a whole, and nearly all others do so field by field.
    this.isOrdinary = new CachedTest(fields, (source, start) => fieldTests.every((test) => test.passes(source, start)));
  }

  /** The line must be ASCII. Returns false, and changes nothing, if it is not such a detail. */
  mask(source: ByteBuffer, start: number, end: number): boolean {
    const { identities, numbers, pseudonyms } = this;
    if (end - start !== this.length || source.bytes[start] !== DETAIL || !this.isOrdinary.passes(source, start))
      return false;
    let namesSomeone = false;
    for (let index = 0; index < identities.length; index++) {
      numbers[index] = numberAt(source.bytes, start + identities[index].start, start + identities[index].end);
      namesSomeone ||= numbers[index] !== NONE;
    }
    if (!namesSomeone || (numbers[0] !== NONE && isRepeated(source, start, end, identities[0]))) return false;
    for (let index = 0; index < identities.length; index++) {
      if (numbers[index] === NONE) continue;
      const field = identities[index];
      const madeUp =
        field.type === 'ssn' ? pseudonyms.ssnNumber(numbers[index]) : pseudonyms.pidNumber(numbers[index], field.width);
      writeDigits(source.view, start + field.end, field.width, madeUp);
    }
    return true;
  }
}
