import { Duplex } from 'node:stream';
import type { Finding } from '../findings/finding.js';
import type { Stage } from './stage.js';
import { refuseCheckMode, type StageOptions } from './stage-options.js';
import { checkRules, decodeRecords, encodeEss, mapCra, splitLines } from './stages.js';

/** The five stages as one stream from bytes to bytes. It emits `finding` events, and fails if any was an error. */
export function createConverter(options: StageOptions = {}): Stage<Duplex> {
  const Pumpify = require('pumpify') as typeof import('pumpify');
  refuseCheckMode(options, 'createConverter');
  const inner = { ...options, signal: undefined };
  const stages = [splitLines, decodeRecords, mapCra, checkRules, encodeEss].map((stage) => stage(inner));
  const joined = new Pumpify(stages);
  // pumpify is no native stream: `for await` can take its failure for a clean end, and `Readable.toWeb` refuses it.
  const converter = new Duplex({
    signal: options.signal,
    write: (chunk, _encoding, done) => void joined.write(chunk, done),
    final: (done) => void joined.end(done),
    read: () => void joined.resume(),
    destroy(error, done) {
      joined.destroy();
      for (const stage of stages) stage.destroy();
      done(error);
    },
  });
  for (const stream of [...stages, joined]) stream.on('error', (error: Error) => converter.destroy(error));
  for (const stage of stages) stage.on('finding', (finding: Finding) => converter.emit('finding', finding));
  joined.on('data', (bytes: Buffer) => converter.push(bytes) || joined.pause());
  joined.on('end', () => stages.every((stage) => stage.readableEnded) && converter.push(null));
  return converter as unknown as Stage<Duplex>;
}
