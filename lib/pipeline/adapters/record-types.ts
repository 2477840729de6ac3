// What the function of mapRecords() may do with a record, for the compiler.

import type { EssRecord } from '../../stages/shared/plain-records.js';

/** What a field may be set to. It is read like a table's cell, and null or undefined makes the field blank. */
export type FieldValue = string | number | bigint | boolean | Date | null | undefined;

/** A record whose fields may have any of the forms that can be read. */
export type RecordInput = {
  [Name in keyof EssRecord]: Name extends 'source' ? EssRecord[Name] : string extends Name ? unknown : FieldValue;
};

/** A record to put in its place, several, null to drop it, or nothing to keep it with any changes made to it. */
// biome-ignore lint/suspicious/noConfusingVoidType: a function without a return statement keeps its record
export type MappedRecord = EssRecord | readonly EssRecord[] | null | undefined | void;

/** The same, with fields in any form. */
type ChangedRecord = MappedRecord | RecordInput | readonly RecordInput[];

/** Under `exactOptionalPropertyTypes`, a field of an `EssRecord` can be absent, but not undefined. */
type Absent = { wages: undefined } extends EssRecord ? undefined : never;

/** Only an accessor can be read as one type and set to another, and a mapped type cannot make accessors. */
interface Setters {
  source?: NonNullable<EssRecord['source']>;
  [field: string]: unknown;
  get employer(): string | Absent;
  set employer(value: FieldValue);
  get group(): string | Absent;
  set group(value: FieldValue);
  get positionStatus(): string | Absent;
  set positionStatus(value: FieldValue);
  get ssn(): string | Absent;
  set ssn(value: FieldValue);
  get pid(): string | Absent;
  set pid(value: FieldValue);
  get frequency(): string | Absent;
  set frequency(value: FieldValue);
  get unitType(): string | Absent;
  set unitType(value: FieldValue);
  get classification(): string | Absent;
  set classification(value: FieldValue);
  get payDate(): string | Absent;
  set payDate(value: FieldValue);
  get month(): string | Absent;
  set month(value: FieldValue);
  get context(): string | Absent;
  set context(value: FieldValue);
  get periodBegin(): string | Absent;
  set periodBegin(value: FieldValue);
  get periodEnd(): string | Absent;
  set periodEnd(value: FieldValue);
  get summer(): boolean | Absent;
  set summer(value: FieldValue);
  get reason(): string | Absent;
  set reason(value: FieldValue);
  get rateOfPay(): string | Absent;
  set rateOfPay(value: FieldValue);
  get rateType(): string | Absent;
  set rateType(value: FieldValue);
  get wages(): string | Absent;
  set wages(value: FieldValue);
  get contribution(): string | Absent;
  set contribution(value: FieldValue);
  get excessWages(): string | Absent;
  set excessWages(value: FieldValue);
  get actualUnits(): string | Absent;
  set actualUnits(value: FieldValue);
  get fullTimeUnits(): string | Absent;
  set fullTimeUnits(value: FieldValue);
  get rsa1(): string | Absent;
  set rsa1(value: FieldValue);
  get ytdWages(): string | Absent;
  set ytdWages(value: FieldValue);
  get irsExempt(): boolean | Absent;
  set irsExempt(value: FieldValue);
  get enrollmentBegin(): string | Absent;
  set enrollmentBegin(value: FieldValue);
  get enrollmentEnd(): string | Absent;
  set enrollmentEnd(value: FieldValue);
  get endReason(): string | Absent;
  set endReason(value: FieldValue);
  get loaDate(): string | Absent;
  set loaDate(value: FieldValue);
  get loaStatus(): string | Absent;
  set loaStatus(value: FieldValue);
  get scheduleDate(): string | Absent;
  set scheduleDate(value: FieldValue);
  get scheduledUnits(): string | Absent;
  set scheduledUnits(value: FieldValue);
  get scheduledFullTimeUnits(): string | Absent;
  set scheduledFullTimeUnits(value: FieldValue);
  get monthsPaid(): string | Absent;
  set monthsPaid(value: FieldValue);
  get tier(): string | Absent;
  set tier(value: FieldValue);
  get annualUnits(): string | Absent;
  set annualUnits(value: FieldValue);
  get location(): string | Absent;
  set location(value: FieldValue);
  get firstName(): string | Absent;
  set firstName(value: FieldValue);
  get middleName(): string | Absent;
  set middleName(value: FieldValue);
  get lastName(): string | Absent;
  set lastName(value: FieldValue);
  get suffix(): string | Absent;
  set suffix(value: FieldValue);
  get retired(): boolean | Absent;
  set retired(value: FieldValue);
  get tail(): string | Absent;
  set tail(value: FieldValue);
}

/**
 * An `EssRecord` whose fields can be set to any `FieldValue`. Accessors cannot be optional, so without the first half
 * of the union an `EssRecord` could not be assigned to it.
 */
export type EditableRecord = EssRecord | Setters;

export type RecordChanger = (record: EditableRecord) => ChangedRecord | PromiseLike<ChangedRecord>;
