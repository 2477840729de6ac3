import { CraReaders } from '../../stages/decode/cra/layout-readers.js';
import { Decoder } from '../../stages/decode/decoder.js';
import { InputStart } from '../envelope.js';
import { createStage, type ReportingStage } from '../stage.js';
import { purposeOf, type StageOptions, settingsOf } from '../stage-options.js';
import { ScanQueue } from '../threads/scan-queue.js';

/** Blocks of lines to blocks of records, from CRA, a table, JSON Lines or an ESS file. */
export function decodeRecords(options: StageOptions = {}): ReportingStage {
  return createStage(options, {
    name: 'decodeRecords',
    takes: 'lines',
    gives: 'records',
    // A wrong configuration is refused at once, before any data is read.
    settings: options.config === undefined || options.wiring ? undefined : settingsOf(options),
    async body(work) {
      const { context } = work;
      if (!work.wiring.run) work.countTotalsIfLast();
      const [purpose, craReaders] = [purposeOf(work.options), new CraReaders(context)];
      const begin = (start: InputStart): { start: InputStart; decoder: Decoder } => ({
        start,
        decoder: new Decoder(context, options.fileName ?? start.name ?? work.options.fileName, purpose, craReaders),
      });
      const { scanThreads } = work.wiring;
      const scans = scanThreads?.all.length ? new ScanQueue(work, scanThreads) : undefined;
      let current: ReturnType<typeof begin> | undefined;
      for await (const items of work.receiveLines()) {
        for (const item of items) {
          if (item instanceof InputStart) {
            await scans?.drain();
            await work.send(current?.decoder.end() ?? []);
            current = begin(item);
          } else if (current) {
            await (scans ? scans.push(current.decoder, item) : work.send(current.decoder.push(item)));
            current.start.isAbandoned = current.decoder.input.abandoned;
          }
        }
      }
      await scans?.drain();
      await work.send((current ?? begin(new InputStart(undefined))).decoder.end());
    },
  });
}
