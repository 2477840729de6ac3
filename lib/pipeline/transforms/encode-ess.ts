import { DataError, type Finding } from '../../findings/finding.js';
import { Block } from '../../records/block.js';
import { ORIGIN } from '../../records/column-names.js';
import { EmployerEnd } from '../../stages/employer-end.js';
import { checkBalance } from '../../stages/encode/balance.js';
import { Encoder, type Piece, reusedBuffer } from '../../stages/encode/encoder.js';
import { type EssOutput, OneFile } from '../ess-output.js';
import { requireMapped } from '../misuse.js';
import { createStage, type ReportingStage, type StageDefinition } from '../stage.js';
import { refuseCheckMode, type StageOptions } from '../stage-options.js';
import type { StageWork } from '../stage-work.js';
import { WorkerResult } from '../threads/messages.js';

function readableSide({ stream }: StageWork): EssOutput {
  const write = (bytes: Uint8Array): Promise<void> | undefined => stream.output(bytes);
  return new OneFile({ keepsBytes: true, isStaged: false, write });
}

/** A table may go straight from the decoder to the encoder, which then reports each value that it lacks. */
function isEncodedAsRead({ context }: StageWork, block: Block): boolean {
  return !block.passed.checker && context.sources.at(block.at(ORIGIN, 0))?.form === 'table';
}

async function encodeAll(work: StageWork): Promise<void> {
  const { context, options, wiring, faults } = work;
  refuseCheckMode(options, 'encodeEss');
  const output = wiring.output ?? readableSide(work);
  const tally = work.newTally();
  const allocate = output.keepsBytes ? undefined : reusedBuffer();
  const encoder = new Encoder(context, {
    keepGoing: options.keepGoing,
    separatesBatches: output.separatesBatches,
    allocate,
  });
  const write = async (pieces: Iterable<Piece>): Promise<void> => {
    for (const piece of pieces) {
      work.stream.throwIfDestroyed();
      await output.write(piece);
    }
  };
  const takeFromWorker = (piece: Piece): Piece =>
    output.keepsBytes ? { ...piece, bytes: Buffer.from(piece.bytes) } : piece;
  // The first error in the order of the output. A worker's result comes late, in an envelope that may tell of later errors.
  let stoppedBy: Finding | undefined;

  for await (const items of work.receiveRecords()) {
    for (const item of items) {
      if (item instanceof WorkerResult) {
        const { pieces, moneyIn, members, firstError } = item.outcome;
        if (!stoppedBy) await write(pieces.map(takeFromWorker));
        item.release();
        for (const sums of item.batches) tally.adder.addSums(sums);
        tally.add(new EmployerEnd({ moneyIn, members }));
        stoppedBy ??= firstError;
      } else {
        if (item instanceof Block && !isEncodedAsRead(work, item)) requireMapped(context, item, 'encodeEss');
        tally.add(item);
        if (item instanceof Block) await write(encoder.push(item));
        stoppedBy ??= faults.firstError;
      }
    }
  }

  tally.end();
  const hasOnlyCleanBatches = faults.firstError !== undefined && options.keepGoing && !encoder.hasStopped;
  if (!faults.firstError) checkBalance(context, tally.moneyDue, tally.money);
  if (!faults.firstError && tally.batches === 0) {
    const { leftOut, unchangedEnrollments } = context.coverage;
    const fix =
      'The summary says why. If these rows should be reported, correct the configuration or export the table again.';
    if (!wiring.output)
      context.findings.atLine(undefined, 0, { rule: 'input-empty', message: 'No record has reached the encoder.' });
    else if (leftOut.size > 0 && unchangedEnrollments === 0)
      context.findings.atLine(undefined, 0, {
        rule: 'input-empty',
        message: 'Every row is left out, so there is nothing to write.',
        fix,
      });
  }
  const error = stoppedBy ?? faults.firstError;
  // The pause lets an abort be heard before the last footer, and lets the reader take its bytes before a failure.
  await work.run.pacer.yieldNow();
  work.stream.throwIfDestroyed();
  if (tally.batches > 0 && (!error || hasOnlyCleanBatches)) {
    await output.finish();
    // A command's output counts as written only once the command has put it in place.
    work.run.written = !wiring.output;
  } else if (error && !wiring.output) {
    throw new DataError(error);
  }
}

export const ENCODE_ESS: StageDefinition = { name: 'encodeEss', takes: 'records', gives: 'bytes', body: encodeAll };

/** Records to the bytes of an ESS file. After an error in any stage it stops short of the last footer, and fails. */
export function encodeEss(options: StageOptions = {}): ReportingStage {
  return createStage(options, ENCODE_ESS);
}
