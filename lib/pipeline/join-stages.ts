import { Duplex, type Transform } from 'node:stream';
import Pumpify from 'pumpify';
import { destroyOnAbort } from './abort.js';

/**
 * Joins stages into one stream with pumpify. pumpify is no native stream: `for await` can take its failure for a
 * clean end, and `Readable.toWeb` refuses it. So the result is a native Duplex around it.
 */
export function joinStages(stages: Transform[], signal?: AbortSignal): Duplex {
  const [first, last] = [stages[0], stages[stages.length - 1]];
  const fail = (error: Error): void => void duplex.destroy(error);
  // These listeners come before pumpify's, which destroys the other stages without telling them why.
  for (const stage of stages) stage.on('error', fail);
  const objectMode = first.writableObjectMode || last.readableObjectMode;
  const highWaterMark = objectMode ? 1 : 64 * 1024;
  const joined = new (Pumpify.ctor({ objectMode, highWaterMark, autoDestroy: true, destroy: true }))(stages);
  const duplex = new Duplex({
    objectMode,
    highWaterMark: objectMode ? 1 : undefined,
    write: (chunk, _encoding, done) => void joined.write(chunk, done),
    final: (done) => void joined.end(done),
    read: () => void joined.resume(),
    destroy(error, done) {
      for (const stage of stages) stage.destroy(error ?? undefined);
      joined.destroy();
      done(error);
    },
  });
  first.once('finish', destroyOnAbort(duplex, signal));
  joined.on('error', fail);
  joined.on('data', (chunk: unknown) => duplex.push(chunk) || joined.pause());
  joined.on('end', () => stages.every((stage) => stage.readableEnded) && duplex.push(null));
  return duplex;
}
