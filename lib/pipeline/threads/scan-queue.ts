import { endsWithLineEnd, type Lines } from '../../records/lines.js';
import type { Decoder, TableToScan } from '../../stages/decode/decoder.js';
import type { Scan } from '../../stages/decode/table/scan.js';
import type { StageWork } from '../stage-work.js';
import { restoreScan } from './sent-rows.js';
import type { Thread, Threads } from './thread.js';

/** How many blocks of lines a worker may have waiting. The main thread reads those that no worker has room for. */
const MOST_PER_THREAD = 6;
const MOST_QUEUED = 14;

interface Queued {
  decoder: Decoder;
  lines: Lines;
  /** Undefined while a worker is scanning the lines. */
  answer?: { scan?: Scan };
}

/** Lets workers read the cells of a large table. The decoder still gets all its lines, in order. */
export class ScanQueue {
  private readonly queue: Queued[] = [];
  private readonly tables = new Map<Thread, TableToScan>();

  constructor(
    private readonly work: StageWork,
    private readonly threads: Threads,
  ) {}

  async push(decoder: Decoder, lines: Lines): Promise<void> {
    const { threads } = this;
    const table = lines.problem || lines.unbroken || !endsWithLineEnd(lines) ? undefined : decoder.tableToScan;
    // A worker's answers arrive only when this thread yields to the event loop.
    if (table && threads.idlest.load >= MOST_PER_THREAD) await this.work.run.pacer.yieldNow();
    const [thread, queued]: [Thread, Queued] = [threads.idlest, { decoder, lines }];
    this.queue.push(queued);
    if (table && thread.load < MOST_PER_THREAD) {
      const request = {
        table: this.tables.get(thread) === table ? undefined : table,
        text: lines.text,
        lineCount: lines.starts.length,
      };
      this.tables.set(thread, table);
      thread.send(request, 1, ({ scan, slot }) => {
        queued.answer = { scan: scan && restoreScan(scan) };
        thread.release(slot);
      });
    } else {
      queued.answer = {};
    }
    await this.decodeUntil(MOST_QUEUED);
  }

  private async decodeUntil(mostLeft: number): Promise<void> {
    const { queue } = this;
    while (queue.length > mostLeft || queue[0]?.answer) {
      const [{ decoder, lines, answer }] = queue;
      if (answer) {
        queue.shift();
        await this.work.send(decoder.push(lines, answer.scan));
      } else {
        await this.threads.nextAnswer();
      }
    }
  }

  drain(): Promise<void> {
    return this.decodeUntil(0);
  }
}
