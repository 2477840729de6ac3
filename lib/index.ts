// The public interface. Whatever is exported here stays in every later release.

export { type CheckOptions, check } from './commands/check.js';
export { type ConvertOptions, convert, type EnrollOptions, enroll } from './commands/convert.js';
export { type Change, type DiffOptions, type DiffReport, diff } from './commands/diff/diff.js';
export { type MaskOptions, type MaskReport, mask } from './commands/mask/mask.js';
export { type SampleJob, type SampleOptions, sample } from './commands/sample/sample.js';
export { type ShowOptions, show } from './commands/show/show.js';
export { RULES as rules, type Rule } from './findings/catalogue.js';
export { DataError, type Finding, type Severity } from './findings/finding.js';
export type { RuleCount } from './findings/log.js';
export {
  filterRecords,
  fromRecords,
  mapLines,
  mapRecords,
  toRecords,
} from './pipeline/adapters/adapters.js';
export { type CodeName, hasCode } from './pipeline/adapters/has-code.js';
export type { EditableRecord, FieldValue, MappedRecord, RecordInput } from './pipeline/adapters/record-types.js';
export { createConverter } from './pipeline/converter.js';
export type { Inputs, Progress } from './pipeline/options.js';
export type { ReportingStage, Stage } from './pipeline/stage.js';
export type { StageOptions } from './pipeline/stage-options.js';
export { checkRules } from './pipeline/transforms/check-rules.js';
export { decodeRecords } from './pipeline/transforms/decode-records.js';
export { encodeEss } from './pipeline/transforms/encode-ess.js';
export { mapCra } from './pipeline/transforms/map-cra.js';
export { splitLines } from './pipeline/transforms/split-lines.js';
export { formatReport, type ReportFormat } from './report/formats.js';
export type { Amounts, BatchTotals, Report, ReportCoverage, Totals } from './report/report.js';
export type { Config } from './settings/config/schema.js';
export type { SpecFile } from './settings/spec/schema.js';
export type { Draft, DraftOptions } from './setup/drafting.js';
export { importSpec } from './setup/import/import-spec.js';
export { type InitOptions, initConfig } from './setup/init/init-config.js';
export { type LearnSpecOptions, learnSpec } from './setup/learn/learn-spec.js';
export { type ShowSpecOptions, showSpec } from './setup/show-spec.js';
export type { CustomRule } from './stages/check/custom-rules.js';
export type { EssRecord } from './stages/shared/plain-records.js';
export type { InputSource, RowSource } from './storage/inputs.js';
export type { OutputTarget } from './storage/outputs/sink.js';
export { fromCents, toCents } from './values/cents.js';
export type { Encoding } from './values/charsets.js';
export { FileError, RsaEssError, UsageError } from './values/errors.js';
