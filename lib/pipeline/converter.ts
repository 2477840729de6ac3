import type { Duplex } from 'node:stream';
import type { Report } from '../report/report.js';
import { joinStages } from './join-stages.js';
import { refuseObjects } from './misuse.js';
import { type ReportingStage, reportOf } from './stage.js';
import { refuseCheckMode, type StageOptions } from './stage-options.js';
import { checkRules } from './transforms/check-rules.js';
import { decodeRecords } from './transforms/decode-records.js';
import { encodeEss } from './transforms/encode-ess.js';
import { mapCra } from './transforms/map-cra.js';
import { splitLines } from './transforms/split-lines.js';

/** The five stages as one stream from bytes to bytes. It emits `finding` events, and fails if any was an error. */
export function createConverter(options: StageOptions = {}): ReportingStage<Duplex> {
  refuseCheckMode(options, 'createConverter');
  const inner = { ...options, signal: undefined };
  const stages = [splitLines(inner), decodeRecords(inner), mapCra(), checkRules(), encodeEss()];
  const converter = joinStages(stages, options.signal);
  refuseObjects(converter, 'createConverter');
  for (const stage of stages) stage.on('finding', (finding) => converter.emit('finding', finding));
  const get = (): Promise<Report> => reportOf(converter, () => stages[stages.length - 1].report);
  return Object.defineProperty(converter, 'report', { get }) as unknown as ReportingStage<Duplex>;
}
